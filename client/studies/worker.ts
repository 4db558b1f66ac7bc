import { join } from "node:path";
import type { StudyRequest } from "../../runner/studies";
import { describeError } from "../../core/project";
import type { StudyApi, StudyHostApi, StudyOutcome } from "../../protocol";
import { startProcess, WorkerEndedError } from "../workers";

/** Runs a study in a process of its own, and settles when that has ended. Undefined if it was cancelled. */
export async function runInWorker(
  request: StudyRequest,
  host: StudyHostApi,
  signal: AbortSignal,
): Promise<StudyOutcome | undefined> {
  const { remote, ended, dispose } = startProcess<StudyApi>(join(__dirname, "study.worker.mjs"), "The study", host);
  signal.addEventListener("abort", dispose);
  try {
    return await remote.run(request).finally(dispose);
  } catch (error) {
    const isCancelled = error instanceof WorkerEndedError && !(await ended);
    return isCancelled ? undefined : { error: describeError(error) };
  } finally {
    await ended;
  }
}
