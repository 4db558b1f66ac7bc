import { join } from "node:path";
import { bareMadx } from "../support/bareMadx";
import { RING } from "../support/results";
import { expect, onTestFinished, test } from "vitest";
import { startServer } from "../support/languageServer";
import { tempFolder } from "../support/paths";

async function opened(files) {
  const server = await startServer(tempFolder(files));
  onTestFinished(() => server.stop());
  await server.open("job.madx");
  return server;
}
const places = (list) => list.map(({ code, range: { start } }) => `${code} ${start.line}:${start.character}`);

test("a wrong name that an EXEC passes is marked in its argument", async () => {
  const server = await opened({ "job.madx": "twice(xx): macro = { a = 2*xx; };\nexec, twice(ghost);\n" });
  expect(places(await server.diagnostics("job.madx"))).toEqual(["undefined-name 1:12"]);
});

test("a CALL shows that MAD-X will stop in its file", async () => {
  const server = await opened({
    "job.madx": 'a = 1;\ncall, file="lib.madx";\n',
    "lib.madx": "q: quadrupole, tlit=1;\n",
  });
  const found = await server.diagnostics("job.madx");
  expect([places(found), found[0].message]).toEqual([["unknown-attribute 1:0"], expect.stringContaining("lib.madx:1")]);
});

test("a statement that is being typed is marked only when typing rests", async () => {
  const server = await opened({ "job.madx": "a = 1;\nb = \n" });
  await server.diagnostics("job.madx");
  const sent = [];
  const twice = new Promise((resolve) =>
    server.connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) => {
      if (sent.push(diagnostics.length) === 2) resolve(sent);
    }),
  );
  await server.change("job.madx", "2", [1, 4]);
  expect(await twice).toEqual([0, 1]);
});

test("a SELECT shows how many elements it selects, and its hover names them", async () => {
  const text = `${RING}select, flag=error, pattern="^q";\nealign, dx=1e-3;\n`;
  const server = await opened({ "job.madx": text });
  const count = /alignment errors to (\d+) elements/.exec(
    bareMadx(join(tempFolder({ "a.madx": text }), "a.madx")).log,
  )[1];
  const { contents } = await server.at("textDocument/hover", "job.madx", 4, 2);
  expect(contents.value).toContain(`Selects ${count} elements: \`qf\``);
});
