import { expect, test } from "vitest";
import { tempFolder } from "../support/paths";
import { startWindowsServer } from "../support/windows";

test("the language server follows a CALL, and finds a misspelt name", async () => {
  const job = 'call, file="sub/k.str";\r\nvalue, kqf, kqff;\r\n';
  const server = await startWindowsServer(tempFolder({ "job.madx": job, "sub/k.str": "kqf = 0.25;\r\n" }));
  await server.open("job.madx");
  expect(await server.diagnostics("job.madx")).toMatchObject([{ range: { start: { line: 1, character: 12 } } }]);
  expect((await server.at("textDocument/hover", "job.madx", 1, 8)).contents.value).toContain("0.25");
  await server.stop();
});
