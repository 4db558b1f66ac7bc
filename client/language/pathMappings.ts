import { commands, Uri, window, workspace, type Disposable } from "vscode";
import type { MissingFolder } from "../../protocol";
import { askServer, languageClient } from "./client";

/** What the quick fixes for a missing folder need from the editor. */
export function registerPathMappings(): Disposable[] {
  return [commands.registerCommand("madx.saveConfig", save), commands.registerCommand("madx.mapFolder", chooseCopy)];
}

/** Only a saved madx.json counts. */
async function save(uri: string): Promise<void> {
  await (await workspace.openTextDocument(Uri.parse(uri))).save();
}

async function chooseCopy(missing: MissingFolder): Promise<void> {
  const [copy] =
    (await window.showOpenDialog({
      title: `Choose the local copy of a folder above ${missing.names[0]}`,
      canSelectFiles: false,
      canSelectFolders: true,
    })) ?? [];
  if (!copy) return;
  const { uri, edit } = await askServer("madx/mapFolder", { ...missing, copy: copy.fsPath });
  await workspace.applyEdit(await (await languageClient()).protocol2CodeConverter.asWorkspaceEdit(edit));
  await save(uri);
}
