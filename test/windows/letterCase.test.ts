import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../support/paths";
import { startWindowsServer, windowsMadxw, windowsPath } from "../support/windows";

const FILES = {
  "job.madx": 'call, file="optics\\RING.str";\nvalue, kqf;\n',
  "Optics/Ring.str": "kqf = 0.25;\n",
};

test("hover sees unsaved text, and a rename reaches it, whatever the letter case of its name and drive", async () => {
  const folder = tempFolder(FILES);
  const server = await startWindowsServer(folder);
  // The editor writes the drive in lower case, and the script in upper case.
  const uri = server.uri("Optics/Ring.str");
  const called = `${windowsPath(folder).toUpperCase()}\\optics\\RING.str`;
  const textDocument = { uri, languageId: "madx", version: 1, text: "! new\nkqf = 0.75;\n" };
  await server.notify("textDocument/didOpen", { textDocument });
  await server.open("job.madx", `call, file="${called}";\nvalue, kqf;\n`);
  expect(await server.diagnostics("job.madx")).toEqual([]);
  expect((await server.at("textDocument/hover", "job.madx", 1, 8)).contents.value).toContain("0.75");
  const { changes } = await server.at("textDocument/rename", "job.madx", 1, 8, { newName: "kf" });
  expect(Object.keys(changes).sort()).toEqual([uri, server.uri("job.madx")].sort());
  expect(changes[uri]).toMatchObject([{ newText: "kf", range: { start: { line: 1, character: 0 } } }]);
  await server.stop();
});

test("an output in another letter case does not replace a called file", async () => {
  const cwd = tempFolder(FILES);
  expect(await windowsMadxw(["doc", "JOB.madx", "--force", "-o", "OPTICS\\ring.STR"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("input file"),
  });
  expect(readFileSync(join(cwd, "Optics/Ring.str"), "utf8")).toBe(FILES["Optics/Ring.str"]);
});
