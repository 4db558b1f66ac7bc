// The walk tells cheaply whether an output might be an input. Only then is the model computed, which tells for sure.
import { basename, dirname, extname, isAbsolute } from "node:path";
import { findConfigPath, guardOutput, inputAt } from "../../../core/project";
import { OverwriteError } from "../job";
import type { JobWalk, NamedFile } from "./jobWalk";

/** The files that the job reads, as far as their names are written out. */
export function inputsOf({ job, inputs }: JobWalk): string[] {
  return [job.file, findConfigPath(dirname(job.file)), ...inputs.map(({ path }) => path)].filter(
    (path) => path !== undefined,
  );
}

/** Throws a UserError if a file that we are to write, such as the log, is one that the job reads. */
export async function guardOwnOutput(walk: JobWalk, path: string): Promise<void> {
  guardOutput(path, inputsOf(walk));
  if (!walk.inputs.some((input) => mayBeSame(input, { path, extension: extname(path) }))) return;
  const { inputFilesOf, modelOf } = await import("./modelOfJob");
  guardOutput(path, inputFilesOf(modelOf(walk)));
}

/** With `amongCopies`, the job can reach the user's files only by an absolute path. */
export async function refuseToOverwriteScripts(walk: JobWalk, amongCopies: boolean): Promise<void> {
  const inputs = [{ path: walk.job.file, extension: extname(walk.job.file) }, ...walk.inputs];
  const paths = inputsOf(walk);
  const mayBeInput = (output: NamedFile): boolean =>
    (output.path !== undefined && inputAt(output.path, paths) !== undefined) ||
    inputs.some((input) => mayBeSame(input, output));
  if (!walk.outputs.some(mayBeInput)) return;
  const { modelOf, overwrittenScripts } = await import("./modelOfJob");
  const found = overwrittenScripts(modelOf(walk)).find(
    ({ setting }) => !amongCopies || isAbsolute(setting.value as string),
  );
  if (!found) return;
  const { file, base, statement } = found.site;
  const source = walk.visits.find((visit) => visit.source.path === file.path)?.source;
  const start = base + statement.start;
  const line = source?.placeOf({ start, end: start }).line ?? file.positionAt(start).line + 1;
  throw new OverwriteError(
    `Line ${line} of ${basename(file.path)} would write a table over the script ${found.script}.`,
  );
}

/** For two names, of which a macro builds one or both. */
function mayBeSame(a: NamedFile, b: NamedFile): boolean {
  if (a.path && b.path) return false;
  return (
    a.extension === undefined || b.extension === undefined || a.extension.toLowerCase() === b.extension.toLowerCase()
  );
}
