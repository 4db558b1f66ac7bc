import { basename } from "node:path";
import { Uri, window, workspace, type ExtensionContext } from "vscode";
import { stampOf } from "../../core/project";
import { showNote } from "../notifications";
import { keepsPreviousRuns, previousRun, rememberRun } from "./history";
import { localPath, watchable } from "./localCopy";
import { createViewerPanel, showTable } from "./viewer";

const COMPARISON = "madx.comparison";
const MAX_OFFERED = 200;

async function pickReference(table: Uri): Promise<Uri | undefined> {
  const found = await workspace.findFiles("**/*.{tfs,tfs.gz,tfs.bz2}", undefined, MAX_OFFERED);
  const others = found
    .filter(({ path }) => path !== table.path)
    .map((uri) => ({ label: workspace.asRelativePath(uri), uri }));
  const browse = { label: "$(folder-opened) Browse…", alwaysShow: true, uri: undefined };
  const placeHolder = `The reference to compare ${basename(table.path)} with`;
  const picked = await window.showQuickPick([...others.sort((a, b) => a.label.localeCompare(b.label)), browse], {
    placeHolder,
  });
  return (
    picked &&
    (picked.uri ?? (await window.showOpenDialog({ defaultUri: Uri.joinPath(table, ".."), title: placeHolder }))?.[0])
  );
}

export async function compareWithFile(context: ExtensionContext, table: Uri, given?: Uri): Promise<void> {
  const reference = given ?? (await pickReference(table));
  if (!reference) return;
  const sides: [string, string] = [workspace.asRelativePath(reference), workspace.asRelativePath(table)];
  const names = basename(reference.path) === basename(table.path) ? sides : sides.map((path) => basename(path));
  const panel = createViewerPanel(COMPARISON, names.join(" ↔ "));
  const [pathOfA, pathOfB] = [localPath(reference, panel), localPath(table, panel)];
  showTable(context, panel, {
    content: table,
    sides,
    watched: watchable(reference, table),
    source: async () => ({ paths: [await pathOfB()], reference: await pathOfA() }),
  });
}

/** The view follows the runs: after the next one, it compares that with this. */
export async function compareWithPrevious(context: ExtensionContext, table: Uri): Promise<void> {
  const [path, name] = [table.fsPath, basename(table.path)];
  const none = `There is no earlier version of ${name} yet. ${keepsPreviousRuns() ? "One is kept from now on; run the job again." : "The setting madx.tables.keepPreviousRun is off."}`;
  if (!(await previousRun(context, path))) {
    await rememberRun(context, path, stampOf(path));
    return void showNote(none);
  }
  showTable(context, createViewerPanel(COMPARISON, `${name} (previous ↔ last run)`), {
    content: table,
    sides: [`${name}, previous run`, `${name}, last run`],
    watched: watchable(table),
    async source() {
      const [reference, stamp] = [await previousRun(context, path), stampOf(path)];
      if (!reference) throw new Error(none);
      return { paths: [path], reference, onValid: () => void rememberRun(context, path, stamp) };
    },
  });
}
