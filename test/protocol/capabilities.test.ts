import { expect, test } from "vitest";
import { startServer } from "../support/languageServer";
import { tempFolder } from "../support/paths";

const JOB = "! The *focusing* strength\nk_f = 0.3;\nq: quadrupole, l=1, k1:=k_f;\ntwis;\n";
const range = { start: { line: 3, character: 1 }, end: { line: 3, character: 1 } };

async function serverWith(textDocument) {
  const server = await startServer(tempFolder({ "job.madx": JOB }), { capabilities: { textDocument } });
  await server.open("job.madx");
  const actions = (only) =>
    server.request("textDocument/codeAction", {
      textDocument: { uri: server.uri("job.madx") },
      range,
      context: { diagnostics: [], only },
    });
  return { ...server, actions };
}

test("a client without Markdown gets plain text, and one without code action literals gets commands", async () => {
  const plain = ["plaintext"];
  const server = await serverWith({
    hover: { contentFormat: plain },
    completion: { completionItem: { documentationFormat: plain } },
    signatureHelp: { signatureInformation: { documentationFormat: plain } },
    codeAction: {},
  });
  const variable = (await server.at("textDocument/hover", "job.madx", 1, 1)).contents;
  expect(variable).toEqual({ kind: "plaintext", value: expect.stringContaining("The *focusing* strength") });
  const element = (await server.at("textDocument/hover", "job.madx", 2, 0)).contents;
  const { items } = await server.at("textDocument/completion", "job.madx", 3, 4);
  const { documentation } = await server.request("completionItem/resolve", items[0]);
  const [signature] = (await server.at("textDocument/signatureHelp", "job.madx", 2, 17)).signatures;
  for (const markup of [variable, element, documentation, signature.parameters[0].documentation])
    expect(markup).toEqual({ kind: "plaintext", value: expect.not.stringMatching(/`|\\|\]\(|&emsp|\*\*/) });

  const [command] = await server.actions();
  expect(Object.keys(command)).toEqual(["title", "command", "arguments"]);
  const edits = [];
  server.connection.onRequest("workspace/applyEdit", ({ edit }) => ({ applied: edits.push(edit) > 0 }));
  await server.request("workspace/executeCommand", command);
  expect(edits[0].changes[server.uri("job.madx")]).toMatchObject([{ newText: "twiss" }]);
  await server.stop();
});

test("a client gets only the kinds of code action that it asks for", async () => {
  const server = await serverWith({ codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } });
  const kinds = async (only) => (await server.actions(only)).map(({ kind }) => kind);
  expect(await kinds(["quickfix"])).toEqual(["quickfix", "quickfix"]);
  expect(await kinds(["source"])).toEqual(["source.fixAll.madx"]);
  expect(await kinds(["refactor", "source.organizeImports"])).toEqual([]);
  await server.stop();
});

test.each([
  ["notes.mdown", "markdown", [2]],
  ["notes", "markdown", [2]],
  ["notes.md", "madx", [0]],
])("%s is read by its language id, %s", async (file, languageId, lines) => {
  const server = await serverWith({});
  await server.open(file, languageId === "madx" ? "twis;\n" : "Some prose (of mine\n```madx\ntwis;\n```\n", languageId);
  expect((await server.diagnostics(file)).map(({ range }) => range.start.line)).toEqual(lines);
  await server.stop();
});
