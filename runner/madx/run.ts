import { closeSync, copyFileSync, mkdirSync, openSync, renameSync, writeSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { describeError, jobFor, madxString, UserError } from "../../core/project";
import { asBytes } from "./asBytes";
import type { RunPlan, RunRecord } from "../../core/model";
import { Probes } from "./recording/probes";
import { Recorder } from "./recording/recorder";
import type { Engine } from "./findEngine";
import { describePlace, type JobRequest, type RunLocation, type RunProblem } from "./job";
import { LogReader } from "./logReader";
import { MadxProcess } from "./madxProcess";
import { describeExit } from "./messages";
import { MissedTargets } from "./missedTargets";
import { missedValues } from "./missedValues";
import { Placer } from "./placer";
import type { JobWalk } from "./prepare/jobWalk";
import { readJob } from "./prepare/readJob";
import { writeCopies, type PreparedJob } from "./prepare/writeCopies";
import { guardOwnOutput } from "./prepare/protectInputs";
import { saveRecord } from "./recording/records";
import type { MatchSummary, TwissSummary } from "./runSummary";
import { Scratch } from "./scratch";
import { Stage } from "./stage";
import type { Verdict } from "./verdict";
import { changedFiles, describeFile, filesNear, stampOf, takeSnapshot, type WrittenFile } from "./writtenFiles";

/** Plain data, so that it can be sent to another process. */
export interface RunSettings {
  engine: Engine;
  job: JobRequest;
  /** Statements to run where the job would end, at its last line or at a STOP. */
  append?: string;
  /** Appends a TWISS, with attributes such as `betx=1, bety=1`, whose table goes to `file`. */
  twiss?: { file: string; attributes?: string };
  /** A folder for the files that the job writes, in place of its working directory. */
  out?: string;
  timeoutSeconds?: number;
  logFile?: string;
  /** Puts the place of each new problem into the log, on a line behind the message. */
  placesInLog?: boolean;
  /** What SYSTEM leaves in the background goes on after this process has ended. */
  keepBackground?: boolean;
  /** What to record as the job's last run. */
  record?: RunPlan;
}

export interface RunObserver {
  signal?: AbortSignal;
  /** The log in whole lines, one character a byte. A promise holds MAD-X back. */
  onOutput?: (lines: string) => Promise<unknown> | void;
  /** Is given a function that tells which statement is running. */
  onStart?: (place: () => RunLocation | undefined) => void;
}

export interface RunResult {
  verdict: Verdict;
  seconds: number;
  problems: RunProblem[];
  /** The number of further messages, which only the log holds. */
  leftOut: number;
  files: WrittenFile[];
  /** The working directory, or the folder for the outputs. */
  outputFolder: string;
  twiss?: TwissSummary;
  /** Only in a run that is recorded. */
  ptcTwiss?: TwissSummary;
  matches: MatchSummary[];
  /** Set if an appended TWISS has written its table. */
  twissFile?: string;
  /** Why the record could not be kept. */
  recordFailure?: string;
}

const APPENDED_TABLE = "twiss.tfs";
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** Runs a job to its end. It rejects only if the run cannot be started; a failure of MAD-X's is a result. */
export async function runJob(settings: RunSettings, observer: RunObserver = {}): Promise<RunResult> {
  const { engine, job, twiss } = settings;
  const read = await readJob(job, settings.out !== undefined && settings.out !== jobFor(job.file, job.cwd).cwd);
  const { walk } = read;
  const { cwd } = walk.job;
  if (settings.logFile) await guardOwnOutput(walk, settings.logFile);
  const out = settings.out === cwd ? undefined : settings.out;
  const stage = out === undefined ? undefined : new Stage(out, cwd, walk);
  const folderFor = (folder: string): string => stage?.standInFor(folder) ?? folder;
  const scratch = new Scratch(engine, folderFor(cwd));
  try {
    const table = madxString(scratch.pathForMadx(APPENDED_TABLE, folderFor(walk.cwd)));
    const ending = (settings.append ?? "") + (twiss ? `twiss, ${twiss.attributes ?? ""}, file=${table};` : "");
    const probes = settings.record && new Probes(settings.record, walk, scratch, folderFor);
    const recorder = probes && new Recorder(probes, walk);
    const prepared = writeCopies(read, { scratch, traced: true, ending, folderFor, probes });
    const before = stage ? undefined : takeSnapshot(possibleOutputs(cwd, walk));
    const outcome = await execute(settings, observer, prepared, folderFor(cwd), recorder);
    const recordFailure = recorder && failureOfSaving(recorder.finish(scratch));
    const twissFile = twiss && keepTable(scratch.path(APPENDED_TABLE), twiss.file);
    scratch.remove();
    const missed = missedValues(read, folderFor);
    const written = stage?.collect() ?? changedFiles(before!, takeSnapshot(possibleOutputs(cwd, walk)));
    const isOurs = (path: string): boolean =>
      path === settings.logFile || walk.visits.some(({ source }) => source.path === path);
    const files = written.filter((path) => !isOurs(path)).map(describeFile);
    const verdict =
      outcome.verdict === "succeeded" && (missed.length > 0 || (twiss && !twissFile)) ? "failed" : outcome.verdict;
    return {
      ...outcome,
      recordFailure,
      ptcTwiss: recorder?.ptcTwiss,
      verdict,
      problems: [...outcome.problems, ...missed],
      files,
      outputFolder: out ?? cwd,
      twissFile,
    };
  } finally {
    scratch.remove();
    stage?.remove();
  }
}

async function execute(
  { engine, job, timeoutSeconds, logFile, placesInLog, keepBackground }: RunSettings,
  { signal, onOutput, onStart }: RunObserver,
  prepared: PreparedJob,
  cwd: string,
  recorder: Recorder | undefined,
): Promise<Omit<RunResult, "files" | "outputFolder">> {
  const placer = new Placer(prepared);
  const note = (problem: RunProblem | undefined): string =>
    problem && placesInLog ? asBytes(`    ${problem.certain ? "at" : "near"} ${describePlace(problem.place)}\n`) : "";
  const restore = (lines: string): string =>
    lines.replace(/call,file="[^"\n]*";/g, (call) => prepared.renamed.get(call) ?? call);
  const missedTargets = new MissedTargets(job);
  const onMarker = (site?: number): void => {
    placer.pass(site);
    missedTargets.pass(site, placer);
  };
  const reader = new LogReader(
    {
      onMarker,
      onMessage(message) {
        if (message.severity !== "warning") recorder?.addError(placer);
        return note(placer.add(message));
      },
      onProbe: recorder && ((number, values) => recorder.addProbe(number, values, placer)),
      onOutput: recorder && ((lines) => recorder.addOutput(lines)),
    },
    { ticks: prepared.markers.usesTicks, restore },
  );
  reader.summary.onMatch = (match) => missedTargets.endMatch(match, placer.place);
  const log = openLog(logFile);
  const receive = (lines: string): Promise<unknown> | void => {
    const clean = reader.read(lines);
    if (!clean) return;
    log?.write(clean);
    return onOutput?.(clean);
  };
  const started = performance.now();
  const madx = await MadxProcess.start({ engine, cwd, script: prepared.script, onOutput: receive }).catch(
    (error: unknown) => {
      log?.close();
      throw error;
    },
  );
  let cutShort: Verdict | undefined;
  const stop = (verdict: Verdict): void => {
    cutShort ??= verdict;
    void madx.kill();
  };
  const onAbort = (): void => stop("stopped");
  const timer = timeoutSeconds
    ? setTimeout(stop, Math.min(1000 * timeoutSeconds, LONGEST_TIMEOUT_MS), "timedOut")
    : undefined;
  if (signal?.aborted) onAbort();
  signal?.addEventListener("abort", onAbort);
  onStart?.(() => placer.place);
  const exit = await madx.ended;
  clearTimeout(timer);
  signal?.removeEventListener("abort", onAbort);
  if (keepBackground) madx.release();
  log?.close();

  // MAD-X's exit status and banner both tell of success after many a failure, so its messages decide.
  const hasSaidWhy = placer.problems.some(({ severity }) => severity === "fatal");
  if (cutShort === "timedOut")
    placer.add({ severity: "error", text: `stopped here by the time limit of ${timeoutSeconds} s` });
  else if (!cutShort && !reader.finishedNormally && !hasSaidWhy)
    placer.add({ severity: "fatal", text: describeExit(exit, reader.messages.lastLine) });
  const { leftOut } = placer;
  const problems = [...missedTargets.problems, ...placer.problems];
  const verdict = cutShort ?? (problems.some(({ severity }) => severity !== "warning") ? "failed" : "succeeded");
  const { twiss, matches } = reader.summary;
  return { verdict, seconds: (performance.now() - started) / 1000, problems, leftOut, twiss, matches };
}

function openLog(path: string | undefined): { write: (lines: string) => void; close: () => void } | undefined {
  if (path === undefined) return undefined;
  let file: number;
  try {
    mkdirSync(dirname(path), { recursive: true });
    file = openSync(path, "w");
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${describeError(error)}.`, { cause: error });
  }
  return { write: (lines) => void writeSync(file, lines, null, "latin1"), close: () => closeSync(file) };
}

/** The files near the job, and those that it names elsewhere. */
function possibleOutputs(cwd: string, walk: JobWalk): string[] {
  const named = walk.mentions.flatMap((mention) =>
    Array.from(mention.code.matchAll(/= *(?:"([^"]+)"|([^\s,"]+))/g), (match) =>
      resolve(mention.cwd, match[1] ?? match[2]!),
    ),
  );
  return [...new Set([cwd, walk.cwd])].flatMap((folder) => filesNear(folder)).concat(named);
}

function keepTable(from: string, to: string): string | undefined {
  if (!stampOf(from)) return undefined;
  const draft = `${to}.${process.pid}.tmp`;
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, draft);
  renameSync(draft, to);
  return to;
}

function failureOfSaving(record: RunRecord): string | undefined {
  try {
    return void saveRecord(record);
  } catch (error) {
    return describeError(error);
  }
}
