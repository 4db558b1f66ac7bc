import { Range, window, workspace, type ExtensionContext, type TextEditor } from "vscode";
import { onDidAnalyse, onWillStart, askServer } from "../language/client";
import type { ExtensionCapabilities } from "../../protocol";

/** Dims the code that the job does not execute. Unlike a semantic token, a decoration keeps its colours. */
export function activateAssistance(context: ExtensionContext): void {
  const dimmed = window.createTextEditorDecorationType({ opacity: "0.5" });
  const analysed = new Set<string>();

  const dim = async (editor: TextEditor): Promise<void> => {
    const { document } = editor;
    const { uri, version } = document;
    if (!analysed.has(uri.toString())) return;
    const ranges = workspace.getConfiguration("madx").get("dimInactiveCode", true)
      ? await askServer("madx/inactiveRanges", { uri: uri.toString() })
          // Why a file cannot be analysed is among its problems.
          .catch(() => [])
      : [];
    if (document.version !== version) return;
    editor.setDecorations(
      dimmed,
      ranges.map(({ start, end }) => new Range(start.line, start.character, end.line, end.character)),
    );
  };
  const dimAll = (uri?: string): void => {
    for (const editor of window.visibleTextEditors)
      if (!uri || editor.document.uri.toString() === uri) void dim(editor);
  };

  context.subscriptions.push(
    dimmed,
    onWillStart((client) =>
      client.registerFeature({
        fillClientCapabilities(capabilities) {
          const own: ExtensionCapabilities = { madxAssistance: true };
          capabilities.experimental = { ...(capabilities.experimental as object | undefined), ...own };
        },
        initialize() {},
        getState: () => ({ kind: "static" }),
        clear() {},
      }),
    ),
    onDidAnalyse(({ uri }) => {
      analysed.add(uri);
      dimAll(uri);
    }),
    workspace.onDidCloseTextDocument(({ uri }) => analysed.delete(uri.toString())),
    window.onDidChangeVisibleTextEditors(() => dimAll()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("madx.dimInactiveCode") && dimAll()),
  );
}
