import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { workspace, type Uri, type WebviewPanel } from "vscode";

/** The reader needs a file on disk. One from Git or another file system is copied, for as long as the panel lives. */
export function localPath(uri: Uri, panel: WebviewPanel): () => Promise<string> {
  if (uri.scheme === "file") return () => Promise.resolve(uri.fsPath);
  const folder = mkdtemp(join(tmpdir(), "madxw-table-"));
  panel.onDidDispose(() => void folder.then((path) => rm(path, { recursive: true, force: true })));
  return async () => {
    const path = join(await folder, basename(uri.path));
    await writeFile(path, await workspace.fs.readFile(uri));
    return path;
  };
}

export const watchable = (...uris: Uri[]): string[] =>
  uris.flatMap((uri) => (uri.scheme === "file" ? [uri.fsPath] : []));
