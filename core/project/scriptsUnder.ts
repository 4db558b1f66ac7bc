import { isScriptName } from "./fileKinds";
import { fileSystem, type FileSystem } from "./fileSystem";
import { join } from "./paths";

export const MAX_WORKSPACE_ENTRIES = 200_000;
const SKIPPED_FOLDERS = /^(?:\..*|node_modules|__pycache__|site-packages)$/;

/** The scripts in a folder and below it, sorted. Links to folders are not followed, and dangling links are left out. */
export async function scriptsUnder(
  root: string,
  files: FileSystem = fileSystem(),
  onFolder: () => Promise<void> | void = () => {},
): Promise<string[]> {
  const found: string[] = [];
  const folders = [root];
  let seen = 0;
  for (const folder of folders) {
    if (seen >= MAX_WORKSPACE_ENTRIES) break;
    const entries = await files.listInBackground(folder);
    seen += entries.length;
    for (const { name, kind } of entries) {
      if (kind === "folder" ? SKIPPED_FOLDERS.test(name) : !isScriptName(name)) continue;
      const path = join(folder, name);
      if (kind === "folder") folders.push(path);
      else if (kind === "file" || files.info(path)?.kind === "file") found.push(path);
    }
    await onFolder();
  }
  return found.sort();
}
