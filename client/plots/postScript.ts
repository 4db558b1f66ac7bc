// A PostScript file that PLOT has written is shown as our own drawing of that statement.
import { basename } from "node:path";
import { window, workspace, type Disposable, type ExtensionContext, type Uri, type WebviewPanel } from "vscode";
import { UserError } from "../../core/project";
import { askServer } from "../language/client";
import { openAsText, showTable } from "../tables/viewer";

const MADE_BY_MADX = /^%%Creator: gx11/m;

export function registerPostScriptEditor(context: ExtensionContext): Disposable {
  return window.registerCustomEditorProvider(
    "madx.drawing",
    {
      openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
      resolveCustomEditor: ({ uri }, panel) => show(context, uri, panel),
    },
    { webviewOptions: { retainContextWhenHidden: true } },
  );
}

async function show(context: ExtensionContext, uri: Uri, panel: WebviewPanel): Promise<void> {
  const head = Buffer.from((await workspace.fs.readFile(uri)).subarray(0, 500)).toString("latin1");
  // The editor cannot be replaced before it has opened.
  if (!MADE_BY_MADX.test(head)) return void setTimeout(() => void openAsText(uri).then(() => void panel.dispose()));
  showTable(context, panel, {
    content: uri,
    plotOnly: true,
    watched: [uri.fsPath],
    async source() {
      const drawing = await askServer("madx/drawing", { uri: uri.toString() });
      if (!drawing) throw new UserError(`Open the job that writes ${basename(uri.path)} to see this plot.`);
      if (!drawing.files.length)
        throw new UserError(
          "The job does not write the table of this plot to a file. Click Draw plot above the PLOT statement.",
        );
      return { paths: drawing.files, plots: drawing.plots, note: drawing.note };
    },
  });
}
