import type { Connection } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Workspace } from "../features";
import type { Typing } from "./typing";
import type { Uris } from "./uris";

/** Keeps the workspace's texts in step with the editor's. Returns the version of each open file, by path. */
export function syncDocuments(
  connection: Connection,
  workspace: Workspace,
  uris: Uris,
  typing: Typing,
): ReadonlyMap<string, number> {
  const documents = new Map<string, TextDocument>();
  const versions = new Map<string, number>();
  const set = (document: TextDocument): void => {
    const path = uris.pathOf(document.uri);
    documents.set(document.uri, document);
    versions.set(path, document.version);
    workspace.store.setLanguage(path, document.languageId);
    workspace.setText(path, document.getText());
  };
  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) =>
    set(TextDocument.create(uri, languageId, version, text)),
  );
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const document = documents.get(uri);
    if (!document) return;
    const before = document.getText();
    const changed = TextDocument.update(document, contentChanges, version);
    typing.noteEdit(uris.pathOf(uri), before, changed.getText(), (offset) => changed.positionAt(offset).line);
    set(changed);
  });
  connection.onDidSaveTextDocument(({ textDocument }) => workspace.changedOnDisk([uris.pathOf(textDocument.uri)]));
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    documents.delete(uri);
    versions.delete(uris.pathOf(uri));
    workspace.store.setLanguage(uris.pathOf(uri), undefined);
    workspace.close(uris.pathOf(uri));
  });
  return versions;
}
