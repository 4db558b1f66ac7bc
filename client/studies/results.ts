import { join } from "node:path";
import { commands, Uri, ViewColumn, window } from "vscode";
import { resultFiles, resultsFolderOf } from "../../runner/studies";
import { showNote } from "../notifications";

export async function openResults(study: Uri): Promise<void> {
  const folder = resultsFolderOf(study.fsPath);
  const names = resultFiles(folder);
  if (!names.length) return void showNote("This study has no results yet.");
  const name = names.length === 1 ? names[0] : await window.showQuickPick(names, { placeHolder: "The result to open" });
  if (name) await openResult(join(folder, name));
}

/** Beside the study, or where the file is open already. */
export async function openResult(path: string): Promise<void> {
  const shows = ({ input }: { input: unknown }): boolean => (input as { uri?: Uri } | undefined)?.uri?.fsPath === path;
  const viewColumn = window.tabGroups.all.find(({ tabs }) => tabs.some(shows))?.viewColumn ?? ViewColumn.Beside;
  const command = path.endsWith(".tfs") ? "madx.table.open" : "vscode.open";
  await commands.executeCommand(command, Uri.file(path), { viewColumn, preserveFocus: true });
}
