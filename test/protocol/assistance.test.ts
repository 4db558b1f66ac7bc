import { afterAll, beforeAll, expect, test } from "vitest";
import { startServer } from "../support/languageServer";
import { tempFolder } from "../support/paths";

const JOB = `call, file="k.str";
q: quadrupole, l=1, k1:=2*k;
s: sequence, l=9;
q, at=2+2;
endsequence;
if (k > 1) { a = sqrt(2); }
`;
const capabilities = {
  workspace: { semanticTokens: { refreshSupport: true }, inlayHint: { refreshSupport: true } },
  textDocument: { completion: { completionItem: { snippetSupport: true } } },
};
const whole = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
const refreshed = new Set();
let server, textDocument;

beforeAll(async () => {
  server = await startServer(tempFolder({ "job.madx": JOB, "k.str": "k = 0.25; ! The knob\n" }), { capabilities });
  for (const feature of ["semanticTokens", "inlayHint"])
    server.connection.onRequest(`workspace/${feature}/refresh`, () => void refreshed.add(feature));
  textDocument = { uri: server.uri("job.madx") };
  await server.open("job.madx");
});
afterAll(() => server.stop());

const hints = async () =>
  (await server.request("textDocument/inlayHint", { textDocument, range: whole })).map(({ label }) => label);

test("hover", async () => {
  const { contents, range } = await server.at("textDocument/hover", "job.madx", 1, 26);
  expect(contents.value).toContain("The knob");
  expect(contents.value).toContain(`(${server.uri("k.str")}#L1)`);
  expect(range).toEqual({ start: { line: 1, character: 26 }, end: { line: 1, character: 27 } });
});

test("completion, with its documentation on request", async () => {
  const { items } = await server.at("textDocument/completion", "job.madx", 1, 27);
  expect(items[0]).toMatchObject({ label: "k", detail: "= 0.25", textEdit: { range: { start: { character: 26 } } } });
  expect(items[0].documentation).toBeUndefined();
  expect((await server.request("completionItem/resolve", items[0])).documentation.value).toContain("The knob");
  const functions = (await server.at("textDocument/completion", "job.madx", 1, 26)).items;
  const sine = functions.find(({ label }) => label === "sin");
  expect([sine.textEdit.newText, sine.insertTextFormat, sine.command]).toEqual(["sin($0)", 2, undefined]);
});

test("in Markdown, only the madx fences are completed", async () => {
  await server.open("notes.md", "tw\n\n```madx\ntw;\n\n```\n", "markdown");
  const first = async (line, character) =>
    (await server.at("textDocument/completion", "notes.md", line, character))?.items[0].label;
  expect([await first(0, 2), await first(1, 0), await first(3, 2), await first(4, 0), await first(5, 3)]).toEqual([
    undefined,
    undefined,
    "twiss",
    "twiss",
    undefined,
  ]);
});

test("signature help", async () => {
  expect((await server.at("textDocument/signatureHelp", "job.madx", 5, 22)).signatures[0].label).toBe("sqrt(x)");
});

test("semantic tokens dim a branch, and follow an edit of another file as a delta", async () => {
  const { tokenTypes } = server.initialized.capabilities.semanticTokensProvider.legend;
  const lastType = (data) => tokenTypes[data.at(-2)];
  const { data, resultId } = await server.request("textDocument/semanticTokens/full", { textDocument });
  expect(lastType(data)).toBe("comment");
  expect((await server.request("textDocument/semanticTokens/range", { textDocument, range: whole })).data).toEqual(
    data,
  );
  expect(await hints()).toEqual(["‹0.5 m⁻²›", "‹s = 4 m›"]);

  await server.open("k.str", "k = 2;\n");
  await expect.poll(() => refreshed.size, { timeout: 20_000 }).toBe(2);
  const { edits } = await server.request("textDocument/semanticTokens/full/delta", {
    textDocument,
    previousResultId: resultId,
  });
  for (const edit of edits) data.splice(edit.start, edit.deleteCount, ...edit.data);
  expect(lastType(data)).toBe("variable");
  expect((await server.request("textDocument/semanticTokens/full", { textDocument })).data).toEqual(data);
});

test("each kind of inlay hint has its setting", async () => {
  const set = (inlayHints) => server.notify("workspace/didChangeConfiguration", { settings: { madx: { inlayHints } } });
  await set({ values: false });
  expect(await hints()).toEqual(["‹s = 4 m›"]);
  await set({ positions: false });
  expect(await hints()).toEqual(["‹4 m⁻²›", "‹1.414214›"]);
});

test("a file that cannot be read gets empty answers", async () => {
  expect(await server.at("textDocument/hover", "gone.madx", 0, 0)).toBeNull();
  const gone = { textDocument: { uri: server.uri("gone.madx") } };
  expect((await server.request("textDocument/semanticTokens/full", gone)).data).toEqual([]);
});
