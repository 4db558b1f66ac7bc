// What the editor needs to know of studies without loading them.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { locate } from "../../core/project";

export const MANIFEST_NAME = "results.json";

export interface Manifest {
  version: 1;
  kind: string;
  /** The first is the table to open. */
  files: string[];
  summary: string[];
  /** Of each file as it was written, to tell whether the user has changed it since. */
  sha256?: Record<string, string>;
}

const ENDING = /(\.study)?\.json$/i;

export function nameOfStudy(studyPath: string): string {
  return basename(studyPath).replace(ENDING, "");
}

export function resultsFolderOf(studyPath: string): string {
  return `${studyPath.replace(ENDING, "")}.results`;
}

export function resultsFolderFor({ path, out }: { path: string; out?: string }): string {
  return locate(out ?? resultsFolderOf(locate(path)));
}

/** Undefined if the folder has none, or if its file of that name is not a study's. */
export function readManifest(folder: string): Manifest | undefined {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, MANIFEST_NAME), "utf8")) as Manifest;
    const isOurs = manifest.version === 1 && typeof manifest.kind === "string" && Array.isArray(manifest.summary);
    // Never a path that leads out of the folder, since a later run removes these files.
    const files = manifest.files.filter((name) => name === basename(name) && /\.(tfs|str|madx)$/.test(name));
    return isOurs ? { ...manifest, files } : undefined;
  } catch {
    return undefined;
  }
}

/** The files that the last run wrote. */
export function resultFiles(folder: string): string[] {
  return readManifest(folder)?.files ?? [];
}

/** The kinds of study whose work on a job falls into independent parts. */
export const KINDS_WITH_PARTS = ["scan", "orm", "fit", "track", "dynamic-aperture", "frequency-map", "detuning"];
