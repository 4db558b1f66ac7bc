import {
  commands,
  TabInputCustom,
  TabInputText,
  Uri,
  window,
  type ExtensionContext,
  type TextDocumentShowOptions,
} from "vscode";
import { compareWithFile, compareWithPrevious } from "./compare";
import { registerTableEditor, TABLE_EDITOR } from "./editor";
import { rememberTablesOfRuns } from "./history";
import { offerViewer } from "./offer";
import { openAsText } from "./viewer";

/** The file of a command: its argument, the table in the active tab, or the user's pick. */
async function tableFor(argument: unknown): Promise<Uri | undefined> {
  if (argument instanceof Uri) return argument;
  const input = window.tabGroups.activeTabGroup.activeTab?.input;
  if (
    input instanceof TabInputCustom ||
    (input instanceof TabInputText && window.activeTextEditor?.document.languageId !== "madx")
  )
    return input.uri;
  return (await window.showOpenDialog({ title: "Open a TFS table" }))?.[0];
}

export function activateTables(context: ExtensionContext): void {
  const actions: Record<string, (table: Uri, second: unknown) => PromiseLike<unknown>> = {
    open(table, options) {
      // Menus pass things of their own as the second argument.
      const { viewColumn, preserveFocus } = (options ?? {}) as TextDocumentShowOptions;
      return commands.executeCommand("vscode.openWith", table, TABLE_EDITOR, { viewColumn, preserveFocus });
    },
    openAsText: (table) => openAsText(table),
    // With two files selected in the Explorer, the first is the reference.
    compare: (table, other) =>
      Array.isArray(other) && other.length === 2
        ? compareWithFile(context, other[1] as Uri, other[0] as Uri)
        : compareWithFile(context, table, other instanceof Uri ? other : undefined),
    compareWithPrevious: (table) => compareWithPrevious(context, table),
  };
  context.subscriptions.push(
    registerTableEditor(context),
    offerViewer(),
    rememberTablesOfRuns(context),
    ...Object.entries(actions).map(([name, action]) =>
      commands.registerCommand(`madx.table.${name}`, async (argument?: unknown, second?: unknown) => {
        const table = await tableFor(argument);
        if (table) await action(table, second);
      }),
    ),
  );
}
