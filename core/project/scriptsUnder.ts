import { hasSharedEnding, isScriptName } from "./fileKinds";
import { ReadError, readText } from "./files";
import { fileSystem, type FileSystem } from "./fileSystem";
import { looksLikeMadx } from "./languages";
import { join } from "./paths";

export const MAX_WORKSPACE_ENTRIES = 200_000;
const SKIPPED_FOLDERS = /^(?:\..*|node_modules|__pycache__|site-packages)$/;

/** By path, so that a new search reads only the files that have changed. */
const verdicts = new Map<string, { stamp: string; holdsMadx: boolean }>();

/** Whether a file holds MAD-X, though its ending does not say so. */
export function holdsMadx(path: string, files: FileSystem = fileSystem()): boolean {
  const info = hasSharedEnding(path) ? files.info(path) : undefined;
  if (info?.kind !== "file") return false;
  const known = verdicts.get(path);
  if (known?.stamp === info.stamp) return known.holdsMadx;
  const verdict = { stamp: info.stamp, holdsMadx: false };
  try {
    verdict.holdsMadx = looksLikeMadx(readText(path).text);
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
  }
  verdicts.set(path, verdict);
  return verdict.holdsMadx;
}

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
      if (kind === "folder") {
        if (!SKIPPED_FOLDERS.test(name)) folders.push(join(folder, name));
      } else if (isScriptName(name)) {
        const path = join(folder, name);
        if (kind === "file" || files.info(path)?.kind === "file") found.push(path);
      } else if (hasSharedEnding(name) && holdsMadx(join(folder, name), files)) found.push(join(folder, name));
    }
    await onFolder();
  }
  return found.sort();
}
