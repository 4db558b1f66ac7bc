import { commands, window, workspace, type Disposable } from "vscode";
import { describeError } from "../../core/project";
import type { MatchParams } from "../../protocol";
import { askServer, languageClient } from "../language/client";
import { showError } from "../notifications";

export function registerMatchedValues(): Disposable {
  return commands.registerCommand("madx.match.apply", (given?: MatchParams) => {
    const editor = window.activeTextEditor;
    const match = given ?? (editor && { uri: editor.document.uri.toString(), line: editor.selection.active.line });
    return match && apply(match).catch((error: unknown) => void showError(describeError(error)));
  });
}

async function apply(match: MatchParams): Promise<void> {
  const { text, isFromRun } = await askServer("madx/matchedValues", match);
  const detail = text.trim().replaceAll(/\s*\n/g, "  ");
  const [inPlace, inNewFile] = [
    { label: "Where the variables are set", detail },
    { label: "Into a new strength file" },
  ];
  const source = isFromRun ? "of the Last Run" : "of the Approximate Solution";
  const choice = await window.showQuickPick([inPlace, inNewFile], { title: `Write the Matched Values ${source}` });
  if (choice === inNewFile)
    await window.showTextDocument(await workspace.openTextDocument({ language: "madx", content: text }));
  if (choice !== inPlace) return;
  // The text may have changed while the question was open.
  const { edit } = await askServer("madx/matchedValues", match);
  await workspace.applyEdit(await (await languageClient()).protocol2CodeConverter.asWorkspaceEdit(edit));
}
