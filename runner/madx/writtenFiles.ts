import { closeSync, openSync, readdirSync, readSync, statSync, type Dirent, type Stats } from "node:fs";
import { join } from "node:path";
import { startsLikeTable } from "../../grammars/tfs";
import { stampOf } from "../../core/project";

export { stampOf };

export interface WrittenFile {
  path: string;
  bytes: number;
  isTable: boolean;
}

/** For each file, a stamp that changes when it is written. */
export type FileStamps = Map<string, string>;

// A job may stand in a home folder, which must not be searched to its end.
const MOST_ENTRIES = 5000;
const SNIFFED_BYTES = 4096;

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The files and links under a folder, nearest first, without what is in hidden folders. */
export function filesNear(folder: string, leaveOut?: string): string[] {
  const files: string[] = [];
  const folders = [folder];
  for (const current of folders) {
    if (files.length + folders.length > MOST_ENTRIES) break;
    for (const entry of entriesOf(current)) {
      const path = join(current, entry.name);
      if (!entry.isDirectory()) files.push(path);
      else if (!/^\.|^node_modules$/.test(entry.name) && path !== leaveOut) folders.push(path);
    }
  }
  return files;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function takeSnapshot(paths: Iterable<string>): FileStamps {
  const snapshot: FileStamps = new Map();
  for (const path of paths) {
    const stamp = stampOf(path);
    if (stamp) snapshot.set(path, stamp);
  }
  return snapshot;
}

export function changedFiles(before: FileStamps, after: FileStamps): string[] {
  return [...after].flatMap(([path, stamp]) => (before.get(path) === stamp ? [] : path)).sort();
}

export function describeFile(path: string): WrittenFile {
  return { path, bytes: statOf(path)?.size ?? 0, isTable: startsLikeTable(startOf(path)) };
}

function startOf(path: string): string {
  const buffer = Buffer.alloc(SNIFFED_BYTES);
  try {
    const file = openSync(path, "r");
    const length = readSync(file, buffer);
    closeSync(file);
    return buffer.toString("latin1", 0, length);
  } catch {
    return "";
  }
}
