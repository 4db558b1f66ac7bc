import { isPythonPath, mayDriveMadx, namesOfFilesIn } from "../../grammars/python";
import { hasSharedEnding, isScriptName } from "./fileKinds";
import { ReadError, readText } from "./files";
import { fileSystem, type FileSystem } from "./fileSystem";
import { looksLikeMadx } from "./languages";
import { join } from "./paths";

export const MAX_WORKSPACE_ENTRIES = 200_000;
const SKIPPED_FOLDERS = /^(?:\..*|node_modules|__pycache__|site-packages)$/;

/** By path, so that a new search reads only the files that have changed. */
const verdicts = new Map<string, { stamp: string; namedFiles: string[] | undefined }>();

/** Undefined unless the file holds MAD-X. For Python, the names of the files that it mentions. */
function verdictOn(path: string, files: FileSystem): string[] | undefined {
  const info = files.info(path);
  if (info?.kind !== "file") return undefined;
  const known = verdicts.get(path);
  if (known?.stamp === info.stamp) return known.namedFiles;
  let namedFiles: string[] | undefined;
  try {
    const { text } = readText(path);
    if (isPythonPath(path)) namedFiles = mayDriveMadx(text) ? namesOfFilesIn(text) : undefined;
    else if (looksLikeMadx(text)) namedFiles = [];
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
  }
  verdicts.set(path, { stamp: info.stamp, namedFiles });
  return namedFiles;
}

/** Whether a file holds MAD-X, though its ending does not say so. */
export function holdsMadx(path: string, files: FileSystem = fileSystem()): boolean {
  return hasSharedEnding(path) && verdictOn(path, files) !== undefined;
}

/** The scripts in a folder and below it, sorted. Links to folders are not followed, and dangling links are left out. */
export async function scriptsUnder(
  root: string,
  files: FileSystem = fileSystem(),
  onFolder: () => Promise<void> | void = () => {},
  /** Is told of each Python file that drives MAD-X, with the names of the files that it mentions. */
  onPython?: (path: string, namedFiles: string[]) => void,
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
      } else if (isPythonPath(name)) {
        const namedFiles = onPython && verdictOn(join(folder, name), files);
        if (namedFiles) onPython(join(folder, name), namedFiles);
      } else if (hasSharedEnding(name) && holdsMadx(join(folder, name), files)) found.push(join(folder, name));
    }
    await onFolder();
  }
  return found.sort();
}
