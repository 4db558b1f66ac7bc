// What the editor needs to know of a submission without loading the executors.
import { existsSync } from "node:fs";
import { join } from "node:path";

export const RECORD_FILE = "submission.json";
export const STOPPED_FILE = "stopped";

/** Hidden, so that the copies of the job in it are not taken for scripts of the project. */
export function submissionFolderIn(results: string): string {
  return join(results, ".madxw-cluster");
}

/** Whether a study has work on a cluster that has been neither collected nor cancelled. */
export function isSubmitted(results: string): boolean {
  const folder = submissionFolderIn(results);
  return existsSync(join(folder, RECORD_FILE)) && !existsSync(join(folder, STOPPED_FILE));
}
