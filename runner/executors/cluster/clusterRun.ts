// Runs the batches of one study on a cluster. A later run of the study makes the same batches, and so finds its tasks.
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { describeError, locate, UserError, writeAtomically, madxString } from "../../../core/project";
import { BRIDGE, isPython, mayReturn, packJob, splitWords, withMovedPaths } from "../../madx";
import type { Engine, JobToPack, PackedJob } from "../../madx";
import { BRIDGE_FILE, JOB_FOLDER, outputFile, scriptFile, taskFile } from "./paths";
import { checkSettings, DEFAULT_TASKS, type ClusterSettings, type SchedulerName } from "./settings";
import { Submission, type BatchRecord } from "./submission";
import { outputsIn, standInValue, taskText, type Batch, type NodeOutput } from "./taskFiles";
import { taskScript, type NodeCommand } from "./taskScript";
import { describeStates, watchBatch } from "./watch";

export interface ClusterOptions {
  /** The submission's folder. */
  folder: string;
  /** The study file. */
  path: string;
  label: string;
  scheduler: SchedulerName;
  settings: ClusterSettings;
  detach: boolean;
  /** The MAD-X of this computer. */
  engine: () => Promise<Engine>;
  signal: AbortSignal;
  progress: (text: string, fraction?: number) => void;
  note: (text: string) => void;
  pause: () => Promise<void>;
}

export interface ClusterJob extends JobToPack {
  /** Changes with any file that the job reads. */
  digest: string;
}

/** Ends a study whose tasks are in the queue, and that is not to wait for them. The message is their state. */
export class Detached extends Error {}

export class ClusterRun {
  /** Set once this run has taken it up. */
  private submission: Submission | undefined;
  /** It had been stopped or had failed, so none of its older batches is in the queue. */
  private isRestarted = false;
  private readonly seen = new Set<string>();

  constructor(private readonly options: ClusterOptions) {
    checkSettings(options.settings);
  }

  get mostTasks(): number {
    return this.options.settings.tasks ?? DEFAULT_TASKS;
  }

  /** Calls `onOutput` for each part, in any order. If that throws, the batch is cancelled. */
  async run(job: ClusterJob, batch: Batch, onOutput: (index: number, output: NodeOutput) => void): Promise<void> {
    const { progress, pause } = this.options;
    const { submission, record } = await this.prepare(job, batch);
    const start = [...submission.record.job!.calls, ...batch.start];
    const total = batch.parts.length;
    let done = 0;
    const collect = async (task: number): Promise<void> => {
      const [first, end] = boundsOf(task, record, batch);
      const output = readFileSync(submission.path(outputFile(record.id, task)));
      let index = first;
      try {
        for (const each of outputsIn(output, start, { ...batch, parts: batch.parts.slice(first, end) }))
          onOutput(index++, each);
      } catch (error) {
        await submission.scheduler.cancel(submission.arrayOf(record));
        throw error;
      }
      done += end - first;
      progress(`${batch.name} ${done} of ${total}`, done / total);
      await pause();
    };
    const states = await watchBatch(submission, record, {
      ...this.options,
      collect,
      onStates: (now) => progress(`${batch.name} ${done} of ${total} (${describeStates(record, now)})`, done / total),
    });
    if (done < total) throw new Detached(`On ${submission.title}: ${describeStates(record, states)}`);
  }

  /** Tasks in the queue go on, unless the study itself is wrong. */
  async afterFailure(isMistake: boolean): Promise<void> {
    const { submission } = this;
    if (!submission?.record.batches.some(({ attempts }) => attempts.some(Boolean))) submission?.markStopped();
    else if (isMistake) await submission.stop();
  }

  /** Finds the batch in the submission, or adds it. */
  private async prepare(job: ClusterJob, batch: Batch): Promise<{ submission: Submission; record: BatchRecord }> {
    const id = digestOf(job, batch);
    const submission = (this.submission = await this.submissionFor(id));
    const { record: all } = submission;
    this.seen.add(id);
    try {
      all.job ??= await pack(job, batch, submission);
      let record = all.batches.find((each) => each.id === id);
      if (!record) {
        record = { id, attempts: new Array<number>(Math.min(this.mostTasks, batch.parts.length)).fill(0) };
        all.batches.push(record);
      }
      if (!record.attempts.some(Boolean)) await this.writeTasks(submission, record, batch);
      writeAtomically(submission.path(scriptFile(id)), taskScript(id, all.job, await this.command(), batch.timeout));
      chmodSync(submission.path(scriptFile(id)), 0o755);
      submission.save();
      return { submission, record };
    } catch (error) {
      if (!(error instanceof Error && "syscall" in error)) throw error;
      throw new UserError(`Cannot prepare the tasks in ${submission.folder}: ${describeError(error)}.`);
    }
  }

  private async submissionFor(id: string): Promise<Submission> {
    const { folder, label, scheduler, note } = this.options;
    const submission = this.submission ?? Submission.read(folder);
    if (!submission) return Submission.create(folder, label, scheduler);
    const { record, title } = submission;
    const unseen = record.batches.filter((batch) => !this.seen.has(batch.id));
    const isChanged = unseen.length > 0 && !record.batches.some((batch) => batch.id === id);
    const isWorthless = record.hasFailed && unseen.every((batch) => !submission.doneTasks(batch).length);
    const isGivenUp = submission.isStopped || isWorthless || this.isRestarted;
    if (!isGivenUp && (isChanged || record.scheduler !== scheduler)) {
      throw new UserError(
        `The study or its job has changed since it was submitted to ${title}. Undo the change to collect what was ` +
          "submitted. To start from the beginning, cancel the study (--cancel) and run it again.",
      );
    }
    if (this.submission) {
      if (isChanged) record.batches = record.batches.filter((batch) => this.seen.has(batch.id));
      return submission;
    }
    if (isChanged) {
      note("The study or its job has changed since it last ran on the cluster, so it starts from the beginning.");
      await submission.discard();
      return Submission.create(folder, label, scheduler);
    }
    if (submission.isStopped || record.hasFailed) {
      this.isRestarted = true;
      // The job is packed again, since a file that the tasks lacked may be there now.
      Object.assign(record, { job: undefined, scheduler });
      submission.resume();
    }
    return submission;
  }

  private async writeTasks(submission: Submission, record: BatchRecord, batch: Batch): Promise<void> {
    const { cwd, copies, calls, movedPaths } = submission.record.job!;
    const toScript = (given: string): string => {
      const statements = withMovedPaths(given, movedPaths);
      if (!mayReturn(statements)) return statements;
      const file = `${copies}/${createHash("sha256").update(statements).digest("hex").slice(0, 16)}.madx`;
      writeFileSync(submission.path(join(JOB_FOLDER, cwd, file)), `${statements}\n`);
      return `call, file=${madxString(file)};`;
    };
    for (let task = 1; task <= record.attempts.length; task++) {
      const text = taskText([...calls, ...batch.start], batch.parts.slice(...boundsOf(task, record, batch)), toScript);
      writeAtomically(submission.path(taskFile(record.id, task)), text);
      await this.options.pause();
    }
  }

  private async command(): Promise<NodeCommand> {
    const { settings, path, engine } = this.options;
    const [name, ...args] = splitWords(settings.madx ?? "");
    if (name) {
      const program = name.includes("/") && !isAbsolute(name) ? locate(name, dirname(path)) : name;
      return { words: [program, ...args], isPython: isPython(program) && !args.length, isGuess: false };
    }
    const { kind, program, args: own } = await engine();
    return { words: [program, ...(kind === "cpymad" ? [] : own)], isPython: kind === "cpymad", isGuess: true };
  }
}

async function pack(job: JobToPack, { parts }: Batch, submission: Submission): Promise<PackedJob> {
  const set = Object.fromEntries(Object.keys(parts[0]!.set ?? {}).map((name, index) => [name, standInValue(index)]));
  const jobs = job.jobs.map((each) => (each === job.jobs.at(-1) ? { ...each, set } : each));
  rmSync(submission.path(JOB_FOLDER), { recursive: true, force: true });
  const packed = await packJob({ ...job, jobs }, submission.path(JOB_FOLDER));
  copyFileSync(BRIDGE, submission.path(BRIDGE_FILE));
  return packed;
}

/** The index of a task's first part, and that after its last. */
function boundsOf(task: number, { attempts }: BatchRecord, { parts }: Batch): [number, number] {
  const bound = (tasksBefore: number): number => Math.floor((tasksBefore * parts.length) / attempts.length);
  return [bound(task - 1), bound(task)];
}

function digestOf(job: ClusterJob, { start, parts, timeout }: Batch): string {
  const hash = createHash("sha256").update(JSON.stringify([job.digest, start, timeout]));
  for (const { steps, undo, set } of parts) hash.update(JSON.stringify([steps, undo, set]));
  return hash.digest("hex").slice(0, 12);
}
