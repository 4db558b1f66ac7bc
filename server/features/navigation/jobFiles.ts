import { environmentOf, interpretInSteps, type Model } from "../../../core/model";
import { CallIndex, UserError, type Job, type SourceFile } from "../../../core/project";
import { runInSlices } from "../analysis";
import type { Workspace } from "../workspace";

const indexes = new WeakMap<Workspace, CallIndex>();

/** The job's own file and every file that it may call, whichever branches it takes. */
export function pathsOfJob(workspace: Workspace, job: Job): string[] {
  let index = indexes.get(workspace);
  if (!index) indexes.set(workspace, (index = new CallIndex((path) => workspace.store.overlayOf(path))));
  return [job.file, ...index.calledBy(job)];
}

/** The files of a job as they are now, with those that it calls only in branches not taken or after a STOP. */
export function filesOfJob(workspace: Workspace, model: Model): SourceFile[] {
  const skipsCalls =
    model.unexecuted.length > 0 || [...model.files.values()].some(({ file, readUpTo }) => readUpTo < file.text.length);
  const paths = new Set([...model.files.keys(), ...(skipsCalls ? pathsOfJob(workspace, model.job) : [])]);
  return [...paths].flatMap(
    (path) => unlessUnreadable(() => workspace.store.load(path, model.job.templateValues)) ?? [],
  );
}

/** Undefined if the job's own file cannot be read. */
export async function modelOfJob(workspace: Workspace, path: string): Promise<Model | undefined> {
  const job = workspace.finder.jobFor(path);
  const environment = environmentOf(job, workspace.store);
  return unlessUnreadable(() => environment.load(path)) && runInSlices(interpretInSteps(job, environment));
}

/** The jobs that may call a file. Only execution finds those where a macro builds its name. */
export async function jobsCalling(workspace: Workspace, path: string): Promise<string[]> {
  const running = workspace.analyses.flatMap(({ model }) => (model.files.has(path) ? model.job.file : []));
  return [...new Set([...(await workspace.finder.callersOf(path)), ...running])];
}

/** The checks say why a file cannot be read; navigation goes on without it. */
export function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
