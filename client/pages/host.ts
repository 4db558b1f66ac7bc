import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { Uri, window, workspace, type WebviewPanel } from "vscode";
import type { Picture } from "../../core/plots";
import { writeOutput } from "../../core/project";
import { createPeer, type Api, type CommonHostApi, type PdfApi, type Remote } from "../../protocol";
import { reportingErrors } from "../notifications";
import { startThread } from "../workers";

export interface PageOptions<Host> {
  extensionUri: Uri;
  /** The folder in webviews/. */
  page: string;
  /** What the page may call. */
  api: Host;
  /** The file that the page is about; what it saves is offered a name beside it. */
  content: Uri;
  /** The files that what it saves must not replace. */
  inputs: () => string[] | Promise<string[]>;
}

export async function askWhereToSave(content: Uri, extension: string): Promise<Uri | undefined> {
  const folder = content.scheme === "file" ? Uri.joinPath(content, "..") : workspace.workspaceFolders?.[0]?.uri;
  const name = content.path.split("/").at(-1)!;
  const stem = name.replace(/\.(tfs|madx|seq)?(\.gz|\.bz2)?$/i, "");
  const fileName = `${stem}.${extension}` === name ? `${stem}-export.${extension}` : `${stem}.${extension}`;
  return window.showSaveDialog({
    defaultUri: folder && Uri.joinPath(folder, fileName),
    filters: { [extension.toUpperCase()]: [extension] },
  });
}

export function tabIcon(extensionUri: Uri, name: "script" | "table"): { light: Uri; dark: Uri } {
  const icon = (theme: string): Uri => Uri.joinPath(extensionUri, `client/welcome/media/${name}-${theme}.svg`);
  return { light: icon("light"), dark: icon("dark") };
}

function pdfOf(picture: Picture): Promise<Uint8Array> {
  const worker = startThread<PdfApi>(join(__dirname, "pdf.worker.mjs"), "Making the PDF");
  return worker.remote.pdf(picture).finally(worker.dispose);
}

/** Loads a page under a strict content security policy, and returns the page's methods. */
export function hostPage<Page extends Api<Page>, Host extends object>(
  panel: WebviewPanel,
  options: PageOptions<Host>,
): Remote<Page> {
  const { webview } = panel;
  const { extensionUri, page, api, content, inputs } = options;
  const common: CommonHostApi = {
    saveFile: (file) =>
      reportingErrors(async () => {
        const target = await askWhereToSave(content, file.extension);
        if (target)
          writeOutput(target.fsPath, "bytes" in file ? file.bytes : await pdfOf(file.picture), await inputs());
      }),
  };
  const peer = createPeer<Page>((message) => void webview.postMessage(message), { ...common, ...api });
  const listening = webview.onDidReceiveMessage(peer.receive);
  panel.onDidDispose(() => {
    listening.dispose();
    peer.close(new Error("The page is closed."));
  });

  const dist = Uri.joinPath(extensionUri, "dist");
  const resource = (extension: string): string =>
    webview.asWebviewUri(Uri.joinPath(dist, `webviews/${page}.${extension}`)).toString();
  const nonce = randomBytes(18).toString("base64");
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; font-src ${webview.cspSource}; img-src data:; base-uri 'none'; form-action 'none'`;
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${resource("css")}">
    <script defer nonce="${nonce}" src="${resource("js")}"></script>
  </head>
  <body></body>
</html>`;
  return peer.remote;
}
