// What the editor needs to know of studies without loading them.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";

export const MANIFEST_NAME = "results.json";

export interface Manifest {
  version: 1;
  kind: string;
  /** The first is the table to open. */
  files: string[];
  summary: string[];
}

export function resultsFolderOf(studyPath: string): string {
  return `${studyPath.replace(/(\.study)?\.json$/i, "")}.results`;
}

/** The files that the last run wrote. Never a path that leads out of the folder, since a later run removes them. */
export function resultFiles(folder: string): string[] {
  try {
    const { files } = JSON.parse(readFileSync(join(folder, MANIFEST_NAME), "utf8")) as Manifest;
    return files.filter((name) => name === basename(name) && /\.(tfs|str|madx)$/.test(name));
  } catch {
    return [];
  }
}
