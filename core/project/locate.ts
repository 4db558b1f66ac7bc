// From a name as a user wrote it to the one path by which we know the file.
import { fileSystem } from "./fileSystem";
import { basename, dirname, isAbsolute, join, resolve, separator } from "./paths";

export const MAX_LINK_HOPS = 40;

/**
 * For each folder where letter case does not matter: its names, by their lower case. Null where it matters.
 * It is never emptied, so a file keeps its path for as long as the program runs.
 */
const namesByFolder = new Map<string, Map<string, string> | null>();

/** The absolute path that the system reaches by this name, in the letter case of the disk. It need not exist. */
export function locate(name: string, folder = "."): string {
  return withCaseOfDisk(walk(isAbsolute(name) ? name : resolve(folder), name));
}

/** Links stay in the path as they are written, unless `..` leaves one. */
export function walk(folder: string, name: string, hops = 0): string {
  // Windows removes `..` as text, before it looks at any link.
  if (separator() !== "/" || !name.includes("..")) return resolve(folder, name);
  return name
    .split("/")
    .reduce(
      (path, part) => (part === ".." ? parentOf(path, hops) : resolve(path, part)),
      isAbsolute(name) ? "/" : folder,
    );
}

/** From a link, `..` leads to the parent of its target. */
function parentOf(folder: string, hops: number): string {
  const target = hops < MAX_LINK_HOPS ? fileSystem().linkTarget(folder) : undefined;
  return target === undefined ? dirname(folder) : parentOf(walk(dirname(folder), target, hops + 1), hops + 1);
}

/** Where the system ignores letter case, all spellings of a file give the same path. */
export function withCaseOfDisk(path: string): string {
  const parent = dirname(path);
  if (parent === path) return path.replace(/^[a-z]:|^\\\\.*/, (root) => root.toUpperCase());
  const folder = withCaseOfDisk(parent);
  return join(folder, nameOnDisk(folder, basename(path)));
}

function nameOnDisk(folder: string, name: string): string {
  const key = name.toLowerCase();
  const otherCase = name === key ? name.toUpperCase() : key;
  const known = namesByFolder.get(folder);
  if (known === null || otherCase === name) return name;
  if (known?.has(key)) return known.get(key)!;

  const files = fileSystem();
  const identity = files.info(join(folder, name))?.identity;
  if (identity === undefined) return name;
  const isOneFile = known !== undefined || files.info(join(folder, otherCase))?.identity === identity;
  const listed = isOneFile ? files.list(folder).map((entry) => entry.name) : [];
  // If both spellings are listed, one is a link to the other.
  if (!isOneFile || (listed.includes(name) && listed.includes(otherCase))) {
    namesByFolder.set(folder, null);
    return name;
  }
  const names = new Map([[key, name], ...listed.map((each) => [each.toLowerCase(), each] as const), ...(known ?? [])]);
  namesByFolder.set(folder, names);
  return names.get(key)!;
}
