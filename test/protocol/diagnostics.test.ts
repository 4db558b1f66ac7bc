import { writeFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { fixture } from "../support/fixture";
import { startServer } from "../support/languageServer";

const project = fixture(`
//- job.madx
call, file="ring é.str";
q: quadrupole, k1:=kqf;
//- ring é.str
kqf = (10^-3);
`);
const server = await startServer(project.folder);
afterAll(() => server.stop());
const codes = (list) => list.map(({ code }) => code);

test("a called file gets its diagnostics without being open", async () => {
  await server.open("job.madx");
  expect(await server.diagnostics("job.madx")).toEqual([]);
  const range = { start: { line: 0, character: 9 }, end: { line: 0, character: 11 } };
  expect(await server.diagnostics("ring é.str")).toMatchObject([
    { code: "misread-expression", severity: 2, source: "madx", range },
  ]);
});

test("a change on disk clears them", async () => {
  writeFileSync(project.path("ring é.str"), "kqf = 1e-3;\n");
  await server.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: server.uri("ring é.str"), type: 2 }] });
  expect(await server.diagnostics("ring é.str", (list) => list.length === 0)).toEqual([]);
});

test("a typed mistake is reported with its fix, and with a way to ignore it", async () => {
  await server.change("job.madx", "tlit=1, ", [1, 15]);
  const [diagnostic] = await server.diagnostics("job.madx");
  const actionsFor = (only) =>
    server.request("textDocument/codeAction", {
      textDocument: { uri: server.uri("job.madx") },
      range: diagnostic.range,
      context: { diagnostics: [diagnostic], only },
    });
  const texts = (actions) => actions.map(({ edit }) => edit.changes[server.uri("job.madx")][0].newText);
  expect(texts(await actionsFor(undefined))).toEqual(["tilt", "! madx-ignore: unknown-attribute\n"]);
  expect(texts(await actionsFor(["source.fixAll"]))).toEqual(["tilt"]);
});

test("a file knows its job", async () => {
  expect(await server.request("madx/job", { uri: server.uri("ring é.str") })).toMatchObject({
    job: { file: project.path("job.madx"), cwd: project.folder },
    callers: [project.path("job.madx")],
  });
});

test("a faulty madx.json is reported in it, and the checks go on", async () => {
  writeFileSync(project.path("madx.json"), '{\n "rule": {} }');
  await server.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: server.uri("madx.json"), type: 1 }] });
  expect(await server.diagnostics("madx.json")).toMatchObject([
    { range: { start: { line: 1 } }, message: expect.stringContaining('Did you mean "rules"?') },
  ]);
  await server.change("job.madx", "a = 1\n");
  expect(codes(await server.diagnostics("job.madx"))).toEqual(["missing-semicolon"]);
});

test("the fences of a Markdown file are checked", async () => {
  await server.open("notes.md", "Text {\n\n```madx\ntwis;\n```\n", "markdown");
  expect(await server.diagnostics("notes.md")).toMatchObject([
    { code: "unknown-command", range: { start: { line: 3, character: 0 } } },
  ]);
});
