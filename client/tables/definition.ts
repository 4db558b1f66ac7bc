import { commands, ViewColumn, window, workspace, type SymbolInformation, type Uri } from "vscode";
import { languageClient } from "../language/client";
import { showNote } from "../notifications";

/** The names to look for: MAD-X adds `$START`, `:2` and, for the slices of MAKETHIN, `..3`, `_DEN` and `_DEX`. */
function candidates(rowName: string): string[] {
  const name = rowName.toLowerCase().replace(/\$(start|end)$|:\d+$/, "");
  return [...new Set([name, name.replace(/\.\.\d+$|_d?e[nx]$|_bo$/, "")])];
}

/** How many folders the two paths have in common. */
function closeness(a: Uri, b: Uri): number {
  const [first, second] = [a.path.split("/").slice(0, -1), b.path.split("/").slice(0, -1)];
  const differing = first.findIndex((folder, index) => folder !== second[index]);
  return differing < 0 ? first.length : differing;
}

/** Among several definitions, those nearest to the table are offered. */
export async function goToDefinition(rowName: string, table: Uri): Promise<void> {
  await languageClient();
  for (const name of candidates(rowName)) {
    const symbols = await commands.executeCommand<SymbolInformation[]>("vscode.executeWorkspaceSymbolProvider", name);
    const found = symbols.filter((symbol) => symbol.name.toLowerCase() === name).map(({ location }) => location);
    const best = Math.max(...found.map(({ uri }) => closeness(table, uri)));
    const items = found
      .filter(({ uri }) => closeness(table, uri) === best)
      .map((location) => ({
        label: `${workspace.asRelativePath(location.uri)}:${location.range.start.line + 1}`,
        location,
      }));
    if (!items.length) continue;
    const picked =
      items.length > 1 ? await window.showQuickPick(items, { placeHolder: `Definitions of ${rowName}` }) : items[0];
    const viewColumn =
      window.visibleTextEditors.find(({ document }) => document.languageId === "madx")?.viewColumn ?? ViewColumn.Beside;
    if (picked) await window.showTextDocument(picked.location.uri, { selection: picked.location.range, viewColumn });
    return;
  }
  const reason = /^drift_\d+$/i.test(rowName)
    ? "is a gap between elements, and has no definition"
    : "is not defined in the workspace's MAD-X files";
  void showNote(`${rowName} ${reason}.`);
}
