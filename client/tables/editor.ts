import { window, type Disposable, type ExtensionContext } from "vscode";
import { stampOf } from "../../core/project";
import { rememberRun } from "./history";
import { localPath, watchable } from "./localCopy";
import { showTable } from "./viewer";

export const TABLE_EDITOR = "madx.table";

export function registerTableEditor(context: ExtensionContext): Disposable {
  return window.registerCustomEditorProvider(
    TABLE_EDITOR,
    {
      openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
      resolveCustomEditor({ uri }, panel) {
        const pathOf = localPath(uri, panel);
        showTable(context, panel, {
          content: uri,
          watched: watchable(uri),
          async source() {
            const path = await pathOf();
            const stamp = uri.scheme === "file" ? stampOf(path) : undefined;
            return { paths: [path], onValid: () => void rememberRun(context, path, stamp) };
          },
        });
      },
    },
    { webviewOptions: { retainContextWhenHidden: true }, supportsMultipleEditorsPerDocument: true },
  );
}
