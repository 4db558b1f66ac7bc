import { Uri, workspace, type ExtensionContext } from "vscode";
import { previousVersion, rememberVersion } from "../../server/src/tables/compare/history";

const folderOf = (context: ExtensionContext): string =>
  Uri.joinPath(context.globalStorageUri, "previous-tables").fsPath;

export const keepsPreviousRuns = (): boolean => workspace.getConfiguration("madx.tables").get("keepPreviousRun", true);

export function previousRun(context: ExtensionContext, path: string): Promise<string | undefined> {
  return previousVersion(folderOf(context), path);
}

/** A full or read-only disk only means that there is no previous run to compare with. */
export async function rememberRun(context: ExtensionContext, path: string, stamp: string | undefined): Promise<void> {
  if (keepsPreviousRuns()) await rememberVersion(folderOf(context), path, stamp).catch(() => undefined);
}
