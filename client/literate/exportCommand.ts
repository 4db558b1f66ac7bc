import { basename, extname } from "node:path";
import { commands, Uri, ViewColumn, window, workspace, type TextDocument } from "vscode";
import { writeExport } from "../../core/literate";
import type { Documenter } from "./documenter";

/** `ring.madx` gives `ring.md`, but in `opticsfile.22` the number is part of the name. */
function markdownPath(script: string): string {
  const ending = extname(script);
  return `${/^\.(?!md$)[a-z]+$/i.test(ending) ? script.slice(0, -ending.length) : script}.md`;
}

async function confirmReplacing(path: string): Promise<boolean> {
  const detail = "It was not exported from this script, or has been edited since. Its text will be lost.";
  const choice = await window.showWarningMessage(`Replace ${basename(path)}?`, { modal: true, detail }, "Replace");
  return choice !== undefined;
}

/** Writes the Markdown beside the script. A script that is not on disk gets an unsaved document. */
export async function exportMarkdown(script: TextDocument, documenter: Documenter): Promise<void> {
  const content = await documenter.markdownOf(script);
  if (script.uri.scheme !== "file") {
    await window.showTextDocument(
      await workspace.openTextDocument({ language: "markdown", content }),
      ViewColumn.Beside,
    );
    return;
  }
  const target = markdownPath(script.uri.fsPath);
  if (await writeExport(content, script.uri.fsPath, target, () => confirmReplacing(target))) {
    await commands.executeCommand("vscode.open", Uri.file(target), ViewColumn.Beside);
  }
}
