import { workspace, type TextDocument, type Uri } from "vscode";
import { detectFormat } from "../../core/project";

/** VS Code reads a Latin-1 file as UTF-8, and on saving would replace each accent permanently. */
export async function keepEncoding(document: TextDocument): Promise<void> {
  const { uri, encoding, isDirty } = document;
  if (uri.scheme !== "file" || encoding !== "utf8" || isDirty || !document.getText().includes("\ufffd")) return;
  try {
    if (detectFormat(await workspace.fs.readFile(uri)).encoding === "latin1")
      await workspace.openTextDocument(uri, { encoding: "iso88591" });
  } catch {
    // The file has gone, or has been edited meanwhile: it stays as VS Code has read it.
  }
}

/** For an edit of a script that may not be open, which would not wait for `keepEncoding`. */
export async function openScript(uri: Uri): Promise<TextDocument> {
  const document = await workspace.openTextDocument(uri);
  await keepEncoding(document);
  return document;
}
