import { Uri, workspace, type Disposable, type ExtensionContext } from "vscode";
import { previousVersion, rememberVersion } from "../../runner/files";
import { stampOf } from "../../core/project";
import { onDidFinishRun } from "../run/runs";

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

/** Tracking can write a file for each particle, which would push out every other copy. */
const MAX_TABLES_OF_A_RUN = 20;

/** So that a table has a previous run even if it was not open at the time. */
export function rememberTablesOfRuns(context: ExtensionContext): Disposable {
  return onDidFinishRun(async ({ result: { verdict, files } }) => {
    const tables = verdict === "succeeded" ? files.filter(({ isTable }) => isTable) : [];
    for (const { path } of tables.slice(0, MAX_TABLES_OF_A_RUN)) await rememberRun(context, path, stampOf(path));
  });
}
