import { createHash } from "node:crypto";
import { basename, dirname, join } from "node:path";
import { Uri, commands, EventEmitter, workspace, type ExtensionContext } from "vscode";
import type { RunPlan } from "../../core/model";
import type { Engine, JobRequest, RunLocation, RunResult, RunSettings } from "../../runner/madx";
import { askServer, tellServer } from "../language/client";
import { EngineHost } from "./engineHost";

export type RunRequest = Pick<RunSettings, "job" | "out" | "timeoutSeconds"> & { withTwiss?: boolean };

export interface FinishedRun {
  job: JobRequest;
  result: RunResult;
  logFile: string;
}

export interface ActiveRun {
  job: JobRequest;
  startedAt: number;
  place?: RunLocation;
  stop: () => void;
}

const finished = new EventEmitter<FinishedRun>();
const changed = new EventEmitter<void>();
const host = new EngineHost();
let logFolder = "";
let last: FinishedRun | undefined;

/** Fires after each run of the button, a command or a task, whatever its verdict. */
export const onDidFinishRun = finished.event;
export const onDidChangeActiveRuns = changed.event;
export const activeRuns = new Set<ActiveRun>();

export function lastRun(): FinishedRun | undefined {
  return last;
}

export function registerRuns(context: ExtensionContext): void {
  logFolder = join((context.storageUri ?? context.globalStorageUri).fsPath, "logs");
  context.subscriptions.push(
    host,
    changed.event(() => commands.executeCommand("setContext", "madx.running", activeRuns.size > 0)),
    commands.registerCommand("madx.run.stop", () => activeRuns.forEach((run) => run.stop())),
  );
}

/** Runs a job outside the extension host, and shows nothing. For features that need MAD-X's numbers. */
export function runQuietly(settings: RunSettings, signal?: AbortSignal): Promise<RunResult> {
  return host.remote.run(settings, { signal });
}

export async function performRun(
  engine: Engine,
  request: RunRequest,
  controller: AbortController,
  onOutput: (text: string) => void,
): Promise<FinishedRun> {
  const { job } = request;
  const run: ActiveRun = { job, startedAt: Date.now(), stop: () => controller.abort() };
  const logFile = logFileOf(request);
  const twiss = request.withTwiss ? { file: join(dirname(logFile), "twiss.tfs") } : undefined;
  const timeoutSeconds = request.timeoutSeconds ?? workspace.getConfiguration("madx").get<number>("run.timeout");
  activeRuns.add(run);
  changed.fire();
  try {
    const record = await planOf(request);
    const result = await host.remote.run(
      { engine, job, record, out: request.out, twiss, logFile, timeoutSeconds, placesInLog: true },
      {
        signal: controller.signal,
        onProgress: ({ output, place }) => {
          if (output) onOutput(output);
          run.place = place ?? run.place;
        },
      },
    );
    if (result.recordFailure) onOutput(`The editor cannot save the results of this run: ${result.recordFailure}\n`);
    else if (record) await tellServer("madx/ran", { file: job.file });
    finished.fire((last = { job, result, logFile }));
    return last;
  } finally {
    activeRuns.delete(run);
    changed.fire();
  }
}

/** One log for each job and output folder, so that logs neither pile up nor mix. */
function logFileOf({ job, out = "" }: RunRequest): string {
  const key = createHash("sha256").update(`${job.file}\n${out}`).digest("hex").slice(0, 8);
  return join(logFolder, key, `${basename(job.file)}.log`);
}

/** Only a run of the job as it is written tells what its text gives. */
async function planOf({ job, out }: RunRequest): Promise<RunPlan | undefined> {
  const isChanged = out !== undefined || Object.keys({ ...job.set, ...job.params }).length > 0;
  const document = workspace.textDocuments.find(({ fileName }) => fileName === job.file);
  if (isChanged || job.text !== undefined || (document && document.languageId !== "madx")) return undefined;
  // A job that we cannot analyse still runs.
  const plan = await askServer("madx/runPlan", { uri: Uri.file(job.file).toString() }).catch(() => undefined);
  return plan?.job.file === job.file && plan.job.cwd === (job.cwd ?? plan.job.cwd) ? plan : undefined;
}
