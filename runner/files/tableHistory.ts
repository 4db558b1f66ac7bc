// MAD-X overwrites its tables, so a comparison with the previous run needs a copy.
import { createHash, randomUUID } from "node:crypto";
import { constants, copyFile, mkdir, readdir, rename, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { stampOf } from "../../core/project";

const MAX_TABLE_BYTES = 256 * 2 ** 20;
const MAX_TOTAL_BYTES = 1024 * 2 ** 20;
const MAX_COPIES = 200;

const prefixOf = (path: string): string => `${createHash("sha256").update(path).digest("hex").slice(0, 24)}-`;

/** The oldest first. */
async function otherVersions(folder: string, path: string, stamp: string | undefined): Promise<string[]> {
  const [prefix, names] = [prefixOf(path), await readdir(folder).catch(() => [])];
  return names
    .filter((name) => name.startsWith(prefix) && name !== prefix + stamp)
    .sort()
    .map((name) => join(folder, name));
}

/** The copy of what the file held before it last changed. */
export async function previousVersion(folder: string, path: string): Promise<string | undefined> {
  return (await otherVersions(folder, path, stampOf(path))).at(-1);
}

async function evictOldest(folder: string): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  const copies = await Promise.all(paths.map(async (path) => ({ path, stats: await stat(path) })));
  let bytes = 0;
  for (const [index, { path, stats }] of copies.sort((a, b) => b.stats.ctimeMs - a.stats.ctimeMs).entries()) {
    if ((bytes += stats.size) > MAX_TOTAL_BYTES || index >= MAX_COPIES) await rm(path, { force: true });
  }
}

/** Keeps a copy of the file, if it is still the version with this stamp, and that of one version before. */
export async function rememberVersion(folder: string, path: string, stamp: string | undefined): Promise<void> {
  const [copy, draft] = [join(folder, prefixOf(path) + stamp), join(folder, `draft-${randomUUID()}`)];
  if (!stamp || stampOf(copy) || (await stat(path)).size > MAX_TABLE_BYTES) return;
  await mkdir(folder, { recursive: true });
  try {
    await copyFile(path, draft, constants.COPYFILE_FICLONE);
    if (stampOf(path) !== stamp) return;
    await rename(draft, copy);
  } finally {
    await rm(draft, { force: true });
  }
  for (const old of (await otherVersions(folder, path, stamp)).slice(0, -1)) await rm(old, { force: true });
  await evictOldest(folder);
}
