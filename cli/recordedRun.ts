import { interpretFile, LastRun, planRun } from "../core/model";
import { UserError } from "../core/project";
import { lastRunOf, runJob } from "../runner/madx";
import { describeRun } from "./run";
import { findChosenEngine, interruptionSignal } from "./runningMadx";

/** Runs a job, and gives what MAD-X found. If the run fails, that is said, and the exit status is 1. */
export async function recordedRun(file: string, { cwd, madx }: { cwd?: string; madx?: string }): Promise<LastRun> {
  const model = interpretFile(file, cwd);
  const { job } = model;
  const result = await runJob(
    { engine: await findChosenEngine(madx), job: { file: job.file, cwd: job.cwd }, record: planRun(model) },
    { signal: interruptionSignal() },
  );
  if (result.verdict !== "succeeded") {
    process.stderr.write(describeRun(result));
    process.exitCode = 1;
  }
  const lastRun = result.recordFailure ? undefined : lastRunOf(job);
  if (!lastRun) throw new UserError(`Cannot save the results of the run: ${result.recordFailure}`);
  return lastRun;
}
