import { commands, Uri, window, workspace, type Disposable, type ExtensionContext, type TextDocument } from "vscode";
import { reportingErrors } from "../notifications";
import { onDidFinishRun } from "../run/runs";
import { Documenter } from "./documenter";
import { exportMarkdown } from "./exportCommand";
import { PREVIEW_SCHEME, PreviewFiles, previewUri } from "./previewFiles";

/** A command on the script that a menu names, or else on the active one. */
function scriptCommand(id: string, action: (script: TextDocument) => Thenable<unknown>): Disposable {
  return commands.registerCommand(id, (uri?: unknown) =>
    reportingErrors(async () => {
      const script = uri instanceof Uri ? await workspace.openTextDocument(uri) : window.activeTextEditor?.document;
      if (script) await action(script);
    }),
  );
}

export function activateLiterate(context: ExtensionContext): void {
  const documenter = new Documenter();
  const previews = new PreviewFiles(documenter);
  context.subscriptions.push(
    documenter,
    workspace.registerFileSystemProvider(PREVIEW_SCHEME, previews, { isCaseSensitive: true, isReadonly: true }),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document.languageId === "madx" && contentChanges.length) previews.refreshSoon();
    }),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("madx.markdown")) previews.refreshSoon();
    }),
    onDidFinishRun(() => previews.refreshSoon()),
    window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => previews.followScrolling(textEditor.document.uri)),
    scriptCommand("madx.exportMarkdown", (script) => exportMarkdown(script, documenter)),
    scriptCommand("madx.previewMarkdown", ({ uri }) => {
      previews.refreshSoon();
      return commands.executeCommand("markdown.showPreviewToSide", previewUri(uri), { locked: true });
    }),
  );
}
