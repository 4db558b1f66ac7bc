import { jobFor, WorkingDirectory, type Job } from "../../../core/project";
import type { JobRequest } from "../job";
import { JobWalk } from "./jobWalk";
import { mapPath } from "./mappedPaths";
import { applyOverrides, overridesOf, type Override } from "./otherValues";
import { refuseToOverwriteScripts } from "./protectInputs";
import { Rewriter } from "./rewriter";
import { plainText, readScript, readScriptIfPossible, Source } from "./source";

/** A job as it was read, with its templates filled and its other values in place. */
export interface ReadJob {
  walk: JobWalk;
  overrides: Override[];
  /** Statements to run before the job. */
  prelude: string;
  stopAt: JobRequest["stopAt"];
}

/** Throws a UserError if the job must not start. `amongCopies` says that it will run in a copy of its folder. */
export async function readJob(request: JobRequest, amongCopies = false): Promise<ReadJob> {
  const { text, set = {}, stopAt } = request;
  const job = jobOf(request);
  const open = (path: string): Source | undefined => {
    const written = readScriptIfPossible(path);
    return written && new Source(path, written, job.templateValues);
  };
  const main = new Source(job.file, readScript(job.file, text), job.templateValues);
  const walk = new JobWalk(job, main, open);
  if (!request.force) await refuseToOverwriteScripts(walk, amongCopies);
  const overrides = overridesOf(set);
  return { walk, overrides, prelude: overrides.length ? await applyOverrides(walk, overrides) : "", stopAt };
}

/** Statements for a live session, with their placeholders filled and their paths mapped. */
export function prepareText(text: string, request: JobRequest): string {
  const job = jobOf(request);
  const source = new Source(job.file, plainText(text), job.templateValues);
  const [directory, rewriter] = [new WorkingDirectory(job), new Rewriter()];
  for (const statement of source.allStatements(() => false)) mapPath(statement, directory, job, rewriter);
  return rewriter.textOf(source);
}

function jobOf({ file, cwd, params }: JobRequest): Job {
  const job = jobFor(file, cwd);
  return { ...job, templateValues: { ...job.templateValues, ...params } as Job["templateValues"] };
}
