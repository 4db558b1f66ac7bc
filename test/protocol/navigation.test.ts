import { TextDocument } from "vscode-languageserver-textdocument";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startServer } from "../support/languageServer";
import { SAMPLE, SAMPLE_FILES } from "../support/navigationSample";
import { tempFolder } from "../support/paths";
import { dice } from "../support/dice";
import { damaged, tokensOf, untidy } from "../support/untidy";

const REQUEST_FAILED = -32803;
const options = { tabSize: 2, insertSpaces: true };
const capabilities = {
  textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true }, rename: { prepareSupport: true } },
};
const documentOf = (text) => TextDocument.create("job", "madx", 0, text);
const applied = (text, edits) => TextDocument.applyEdits(documentOf(text), edits);

let server;
const ask = (method, more, file = "job.madx") =>
  server.request(`textDocument/${method}`, { textDocument: { uri: server.uri(file) }, ...more });
const on = (word) => ({ position: documentOf(SAMPLE).positionAt(SAMPLE.indexOf(word)) });

beforeAll(async () => {
  server = await startServer(tempFolder(SAMPLE_FILES), { capabilities });
});
afterAll(() => server.stop());

test("symbols are found before any file is open", async () => {
  const [first] = await server.request("workspace/symbol", { query: "QA" });
  expect(first).toMatchObject({ name: "qa", containerName: "ring", location: { uri: server.uri("job.madx") } });
});

test("each request is answered", async () => {
  await server.open("job.madx");
  const strengths = server.uri("strengths.str");
  expect(await ask("definition", on("kq + qa"))).toMatchObject([{ uri: strengths, range: { start: { line: 0 } } }]);
  expect(await ask("references", { ...on("lq"), context: { includeDeclaration: false } })).toHaveLength(2);
  expect((await ask("documentHighlight", on("lq"))).map(({ kind }) => kind)).toEqual([3, 2, 2]);
  expect(await ask("documentLink")).toMatchObject([{ target: strengths }]);
  expect(await ask("documentSymbol")).toMatchObject([{ name: "Lattice" }]);
  expect(await ask("foldingRange")).toContainEqual({ startLine: 6, endLine: 7 });
  expect(Object.keys((await ask("rename", { ...on("kq + qa"), newName: "knob" })).changes)).toHaveLength(2);
  await expect(ask("prepareRename", on("twiss"))).rejects.toThrow("Cannot rename `twiss`: it is a command.");
  const [macro] = await ask("prepareCallHierarchy", on("place(1"));
  expect(await server.request("callHierarchy/incomingCalls", { item: macro })).toMatchObject([
    { from: { name: "job.madx" } },
  ]);
  const [element] = await ask("prepareTypeHierarchy", on("mq"));
  expect(await server.request("typeHierarchy/subtypes", { item: element })).toMatchObject([
    { name: "qa" },
    { name: "q.1" },
  ]);
  expect(await ask("formatting", { options })).toEqual([]);
});

test("Markdown has definitions in its fences, but no outline, folds or format from us", async () => {
  await server.open("notes.md", "# Title\n```madx\nk=1;\nif (k>0) {\nx=k;\n}\n```\n", "markdown");
  expect(await ask("definition", { position: { line: 4, character: 2 } }, "notes.md")).toHaveLength(1);
  for (const method of ["documentSymbol", "foldingRange", "formatting"])
    expect(await ask(method, { options }, "notes.md")).toBeNull();
});

const isBefore = (a, b) => a.line < b.line || (a.line === b.line && a.character <= b.character);
const holds = (outer, inner) =>
  isBefore(outer.start, inner.start) && isBefore(inner.start, inner.end) && isBefore(inner.end, outer.end);

/** Editors drop a whole outline or hierarchy in which one range is out of place. */
function expectNested(items, outer, label) {
  for (const { name, range, selectionRange, children } of items ?? []) {
    expect(name.trim() && holds(range, selectionRange) && holds(outer ?? range, range), `${label}: ${name}`).toBe(true);
    expectNested(children, range, label);
  }
}

async function probe(position, label) {
  for (const method of ["definition", "references", "documentHighlight"]) await ask(method, { position });
  for (let [each] = await ask("selectionRange", { positions: [position] }); each.parent; each = each.parent)
    expect(holds(each.parent.range, each.range), label).toBe(true);
  for (const [prepare, ...methods] of [
    ["prepareCallHierarchy", "callHierarchy/incomingCalls", "callHierarchy/outgoingCalls"],
    ["prepareTypeHierarchy", "typeHierarchy/supertypes", "typeHierarchy/subtypes"],
  ]) {
    const items = (await ask(prepare, { position })) ?? [];
    expectNested(items, undefined, label);
    for (const method of items.length ? methods : []) await server.request(method, { item: items[0] });
  }
  await ask("rename", { position, newName: "fresh" }).catch(({ code, message }) =>
    expect(code, `${label}: ${message}`).toBe(REQUEST_FAILED),
  );
}

test(
  "damaged files give no exception at any position, and formatting them moves blanks only",
  { timeout: 600_000 },
  async () => {
    // A loop that damage has made endless would cost seconds of analysis.
    const noLoop = SAMPLE.replace("while", "if");
    for (let seed = 1; seed <= Number(process.env.MADXW_FUZZ_SEEDS ?? 40); seed++) {
      const { below } = dice(seed);
      const text = damaged(seed % 2 ? noLoop : untidy(noLoop, seed), seed);
      const label = `seed ${seed}`;
      const anywhere = () => documentOf(text).positionAt(below(text.length + 1));
      await server.change("job.madx", text);
      // All at once, so that they meet the analysis of the text before.
      await Promise.all(
        [anywhere(), anywhere(), anywhere(), { line: 999, character: 9 }].map((position) => probe(position, label)),
      );
      await Promise.all([ask("foldingRange"), ask("documentLink"), server.request("workspace/symbol", { query: "q" })]);
      expectNested(await ask("documentSymbol"), undefined, label);
      const partly = applied(
        text,
        await ask("rangeFormatting", { options, range: { start: anywhere(), end: anywhere() } }),
      );
      const formatted = applied(text, await ask("formatting", { options }));
      expect([tokensOf(partly), tokensOf(formatted)], label).toEqual([tokensOf(text), tokensOf(text)]);
      await server.change("job.madx", formatted);
      expect.soft(applied(formatted, await ask("formatting", { options })), label).toBe(formatted);
    }
  },
);
