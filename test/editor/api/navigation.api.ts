import assert from "node:assert/strict";
import { basename } from "node:path";
import * as vscode from "vscode";
import { eventually, test, workspaceFile } from "./suite";

const provide = (provider, ...args) => vscode.commands.executeCommand(`vscode.${provider}`, ...args);
const names = (items) => items.map(({ name }) => name);

async function cursor(file, text) {
  const document = await vscode.workspace.openTextDocument(workspaceFile(file));
  await vscode.window.showTextDocument(document);
  return [document.uri, document.positionAt(document.getText().indexOf(text))];
}

test("definition, references and highlights cross a job's files", async () => {
  const at = await cursor("fodo/fodo.madx", "kqf");
  await eventually(async () =>
    assert.equal(basename((await provide("executeDefinitionProvider", ...at))[0].targetUri.path), "strengths.str"),
  );
  const files = (await provide("executeReferenceProvider", ...at)).map(({ uri }) => basename(uri.path));
  assert.deepEqual([...new Set(files)].sort(), ["elements.madx", "fodo.madx", "strengths.str"]);
  const { Read, Write } = vscode.DocumentHighlightKind;
  assert.deepEqual(
    (await provide("executeDocumentHighlights", ...at)).map(({ kind }) => kind),
    [Write, Read],
  );
});

test("rename edits the called files and the other jobs that call them, and explains a refusal", async () => {
  const at = await cursor("fodo/fodo.madx", "kqf");
  const edit = await provide("executeDocumentRenameProvider", ...at, "k.focusing");
  const edited = edit.entries().map(([uri]) => basename(uri.path));
  for (const file of ["fodo.madx", "elements.madx", "strengths.str", "tracking.madx"])
    assert.ok(edited.includes(file), file);
  await assert.rejects(provide("executeDocumentRenameProvider", ...at, "kqd"), /already the name of a variable/);
});

test("outline, workspace symbols, folds, selections and links", async () => {
  const [uri, position] = await cursor("fodo/fodo.madx", "kqf");
  const [title] = await provide("executeDocumentSymbolProvider", uri);
  assert.deepEqual(names(title.children), ["Lattice and beam", "Bare optics", "Working point", "Results"]);
  assert.ok(names(await provide("executeWorkspaceSymbolProvider", "qf.1")).includes("qf.1"));
  assert.ok((await provide("executeFoldingRangeProvider", uri)).some(({ start }) => start === position.line - 1));
  const [selection] = await provide("executeSelectionRangeProvider", uri, [position]);
  assert.equal(vscode.window.activeTextEditor.document.getText(selection.parent.range), "name=kqf");
  const links = await provide("executeLinkProvider", uri);
  assert.deepEqual(
    links.slice(0, 3).map(({ target }) => basename(target.path)),
    ["elements.madx", "ring.seq", "strengths.str"],
  );
});

test("call and type hierarchies", async () => {
  const [file] = await provide("prepareCallHierarchy", ...(await cursor("fodo/fodo.madx", "ring.seq")));
  const callers = names((await provide("provideIncomingCalls", file)).map(({ from }) => from));
  assert.ok(callers.includes("fodo.madx") && callers.includes("tracking.madx"), String(callers));
  const [element] = await provide("prepareTypeHierarchy", ...(await cursor("fodo/elements.madx", "mq:")));
  assert.deepEqual(names(await provide("provideSupertypes", element)), ["quadrupole"]);
  assert.deepEqual(names(await provide("provideSubtypes", element)), ["qf", "qd"]);
});

test("a selection and a document are formatted", async () => {
  const document = await vscode.workspace.openTextDocument({ language: "madx", content: "a=1;\nif(a>0){\nb=2;\n}\n" });
  const editor = await vscode.window.showTextDocument(document);
  editor.options = { tabSize: 2, insertSpaces: true };
  editor.selection = new vscode.Selection(0, 0, 0, 4);
  await vscode.commands.executeCommand("editor.action.formatSelection");
  await eventually(() => assert.equal(document.getText(), "a = 1;\nif(a>0){\nb=2;\n}\n"), 10_000);
  await vscode.commands.executeCommand("editor.action.formatDocument");
  await eventually(() => assert.equal(document.getText(), "a = 1;\nif (a > 0) {\n  b = 2;\n}\n"), 10_000);
});

test("a Latin-1 file opens in its encoding, so that a rename keeps its accents", async () => {
  const write = (file, text) => vscode.workspace.fs.writeFile(workspaceFile(file), Buffer.from(text, "latin1"));
  await write("latin/part.str", "/* 30° à côté */ kold = 1;\r\n");
  await write("latin/job.madx", 'call, file="part.str"; value, kold;\n');
  const part = await vscode.workspace.openTextDocument(workspaceFile("latin/part.str"));
  await eventually(() => assert.equal(part.encoding, "iso88591"), 10_000);
  const edit = await provide("executeDocumentRenameProvider", ...(await cursor("latin/job.madx", "kold")), "knew");
  assert.ok(await vscode.workspace.applyEdit(edit));
  assert.equal(part.getText(), "/* 30° à côté */ knew = 1;\r\n");
  await part.save();
  const saved = Buffer.from(await vscode.workspace.fs.readFile(workspaceFile("latin/part.str")));
  assert.equal(saved.toString("latin1"), "/* 30° à côté */ knew = 1;\r\n");
});
