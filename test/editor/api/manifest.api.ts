import assert from "node:assert/strict";
import * as vscode from "vscode";
import { test, workspaceFile } from "./suite";

test("every declared command is registered", async () => {
  const extension = vscode.extensions.getExtension("madx-workbench.madx-workbench");
  await extension.activate();
  const registered = await vscode.commands.getCommands();
  const declared = (extension.packageJSON.contributes.commands ?? []).map(({ command }) => command);
  assert.deepEqual(
    declared.filter((command) => !registered.includes(command)),
    [],
  );
});

test("files get their language by name, and tables also by their first line", async () => {
  const expected = {
    "a.madx": "madx",
    "LHC.SEQ": "madx",
    "opticsfile.22": "madx",
    "a.tfs": "madx-tfs",
    trackone: "madx-tfs",
  };
  for (const [name, language] of Object.entries(expected)) {
    const text = language === "madx" ? "a = 1;\n" : '@ NAME %08s "TRACKONE"\n';
    await vscode.workspace.fs.writeFile(workspaceFile(`languages/${name}`), Buffer.from(text));
    assert.equal((await vscode.workspace.openTextDocument(workspaceFile(`languages/${name}`))).languageId, language);
  }
});
