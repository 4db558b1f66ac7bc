import fs, { type Dirent } from "node:fs";
import paths from "node:path";
import type { FileInfo, FileSystem, FolderEntry } from "../../core/project";

export const nodeFileSystem: FileSystem = {
  paths,
  info: (path) => unlessItFails(() => info(path)),
  linkTarget: (path) =>
    unlessItFails(() =>
      fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ? fs.readlinkSync(path) : undefined,
    ),
  list: (folder) => unlessItFails(() => fs.readdirSync(folder, { withFileTypes: true }).map(entryOf)) ?? [],
  listInBackground: async (folder) =>
    (await fs.promises.readdir(folder, { withFileTypes: true }).catch(() => [])).map(entryOf),
  read: (path) => fs.readFileSync(path),
  write,
};

function unlessItFails<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

function info(path: string): FileInfo | undefined {
  // The file numbers of Windows do not fit into a double.
  const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!stats) return undefined;
  const kindIfNoFile = stats.isDirectory() ? "folder" : "other";
  return {
    kind: stats.isFile() ? "file" : kindIfNoFile,
    size: Number(stats.size),
    stamp: `${String(stats.mtimeNs).padStart(21, "0")}-${stats.size}-${stats.ino}`,
    // Some network drives give every file the number 0.
    identity: stats.ino ? `${stats.dev}:${stats.ino}` : fs.realpathSync.native(path).toLowerCase(),
  };
}

function entryOf(entry: Dirent): FolderEntry {
  if (entry.isSymbolicLink()) return { name: entry.name, kind: "link" };
  return { name: entry.name, kind: entry.isDirectory() ? "folder" : "file" };
}

/** Writes a draft beside the file and renames it. Links and permissions are kept. */
function write(path: string, content: string | Uint8Array): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  // A device such as /dev/stdout must be written to, not replaced.
  if (old && !old.isFile()) return fs.writeFileSync(path, content);
  const target = old ? fs.realpathSync.native(path) : path;
  // Not `join`, which would remove a `..` that follows a link.
  const draft = `${paths.dirname(target)}${paths.sep}.${paths.basename(target)}.${crypto.randomUUID()}.tmp`;
  try {
    fs.writeFileSync(draft, content);
    if (old) fs.chmodSync(draft, old.mode);
    fs.renameSync(draft, target);
  } catch (error) {
    unlessItFails(() => fs.rmSync(draft));
    throw error;
  }
}
