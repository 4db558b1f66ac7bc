import {
  commands,
  Disposable,
  env,
  Range,
  type Uri,
  ViewColumn,
  window,
  workspace,
  type ExtensionContext,
  type WebviewPanel,
} from "vscode";
import { describeError, guardOutput } from "../../core/project";
import type { Status, StatusListener, TableSource, TableWorkerApi } from "../../core/tableView";
import type { Handlers, PageContext, TableHostApi, TablePageApi } from "../../protocol";
import { reportingErrors, showWarning } from "../notifications";
import { askWhereToSave, hostPage, tabIcon } from "../pages/host";
import { goToDefinition } from "./definition";
import { watchSettled } from "./watch";
import { startThread } from "../workers";

export interface Loading extends TableSource, Pick<PageContext, "note"> {
  /** Called once all of it has been read, with no problems. */
  onValid?: () => void;
}

export interface ViewerOptions extends Pick<PageContext, "sides" | "plotOnly"> {
  /** The file that "open as text" opens, and beside which exports go. */
  content: Uri;
  /** Asked again for each reading. */
  source: () => Promise<Loading>;
  /** Files whose change calls for a new reading. */
  watched: string[];
}

export async function openAsText(uri: Uri, line?: number): Promise<void> {
  await commands.executeCommand(
    "vscode.openWith",
    uri,
    "default",
    line && { selection: new Range(line - 1, 0, line - 1, 0) },
  );
}

/** Shows a table in a panel. The rows stay in a worker thread, and this only passes messages. */
export function showTable(
  context: ExtensionContext,
  panel: WebviewPanel,
  options: ViewerOptions,
): { reload: () => void } {
  const { content, sides, plotOnly } = options;
  if (sides ?? plotOnly) panel.iconPath = tabIcon(context.extensionUri, "table");
  let status: Status = { version: 0, progress: 0, problems: [] };
  let note: string | undefined;
  let ready = false;
  let readings = 0;
  const inputs = [content.fsPath, ...options.watched];

  const publish = (): void => {
    const settings = workspace.getConfiguration("madx.tables");
    const digits = Math.max(1, Math.min(17, Math.round(settings.get("digits", 7)) || 7));
    // The call fails if the page has been closed.
    if (ready)
      page
        .update({ status, digits, hideZeroColumns: settings.get("hideZeroColumns", true), sides, plotOnly, note })
        .catch(() => undefined);
  };
  const listener: StatusListener = {
    status(next) {
      status = next;
      publish();
    },
  };
  const worker = startThread<TableWorkerApi>(
    context.asAbsolutePath("dist/table.worker.mjs"),
    "Reading the table",
    listener,
  );
  void worker.ended.then((cause) => {
    const error = `Reading the table ended early (${cause}). Open the file again.`;
    if (cause) listener.status({ version: 0, problems: [], error });
  });
  const { summary, count, cells, positionOf, nameOf, statistics, figure, cancel, load, text, write } = worker.remote;
  const read = async (): Promise<void> => {
    const own = ++readings;
    try {
      const { onValid, note: newNote, ...source } = await options.source();
      if (own !== readings) return;
      note = newNote;
      if (await load(source)) onValid?.();
    } catch (error) {
      if (own === readings) status = { ...status, progress: undefined, error: describeError(error) };
      publish();
    }
  };
  const reload = (): void => void read();

  const api = {
    ...{ summary, count, cells, positionOf, nameOf, statistics, figure, cancel, reload },
    ready() {
      ready = true;
      publish();
    },
    copy: (block) => reportingErrors(async () => env.clipboard.writeText(await text(block))),
    export: (block) =>
      reportingErrors(async () => {
        const target = await askWhereToSave(content, block.format === "markdown" ? "md" : block.format);
        if (!target) return;
        guardOutput(target.fsPath, inputs);
        const writing = write({ ...block, path: target.fsPath });
        window.setStatusBarMessage(
          "$(loading~spin) Exporting the table",
          writing.catch(() => undefined),
        );
        const obstacle = await writing;
        if (obstacle)
          void showWarning(`The table is written, but MAD-X's READTABLE cannot read it, since ${obstacle}.`);
      }),
    openAsText: (line) => openAsText(content, line),
    compare: async (against) =>
      void (await commands.executeCommand(
        against === "file" ? "madx.table.compare" : "madx.table.compareWithPrevious",
        content,
      )),
    goToDefinition: (name) => reportingErrors(() => goToDefinition(name, content)),
  } satisfies Handlers<TableHostApi>;
  const page = hostPage<TablePageApi, typeof api>(panel, {
    extensionUri: context.extensionUri,
    page: "table",
    api,
    content,
    inputs: () => inputs,
  });

  const owned = Disposable.from(
    worker,
    watchSettled(options.watched, reload),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("madx.tables") && publish()),
  );
  panel.onDidDispose(() => void owned.dispose());
  reload();
  return { reload };
}

/** For what is not one file: a comparison, or the plot of a statement. */
export function createViewerPanel(viewType: string, title: string, beside = false): WebviewPanel {
  const place = { viewColumn: beside ? ViewColumn.Beside : ViewColumn.Active, preserveFocus: beside };
  return window.createWebviewPanel(viewType, title, place, { retainContextWhenHidden: true });
}
