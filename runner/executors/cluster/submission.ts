// What a study has sent to a cluster. It is all in one folder, so any later run can take it up.
import { randomBytes } from "node:crypto";
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  rmSync,
} from "node:fs";
import { join } from "node:path";
import { describeError, UserError, writeAtomically } from "../../../core/project";
import type { PackedJob } from "../../madx";
import { htcondor } from "./htcondor";
import { LOGS_FOLDER, OUTPUT_FOLDER, outputFile, TASKS_FOLDER } from "./paths";
import type { JobArray, Scheduler, TaskState } from "./scheduler";
import { EXECUTOR_TITLES, type SchedulerName } from "./settings";
import { slurm } from "./slurm";
import { RECORD_FILE, STOPPED_FILE } from "./submitted";
import { TASK_DONE } from "./taskScript";

const SCHEDULERS: Record<SchedulerName, Scheduler> = { slurm, htcondor };

export interface BatchRecord {
  /** A digest of all that its results depend on. */
  id: string;
  /** How often each task has been submitted. */
  attempts: number[];
}

interface SubmissionRecord {
  version: 1;
  name: string;
  scheduler: SchedulerName;
  /** Some tasks have used up their attempts, and nothing is left in the queue. */
  hasFailed?: boolean;
  job?: PackedJob;
  batches: BatchRecord[];
}

/** A task that is missing has ended without its output, or has not been submitted. */
export type TaskStates = Map<number, TaskState | "done">;

export class Submission {
  private constructor(
    readonly folder: string,
    readonly record: SubmissionRecord,
  ) {}

  static read(folder: string): Submission | undefined {
    const path = join(folder, RECORD_FILE);
    if (!existsSync(path)) return undefined;
    try {
      const record = JSON.parse(readFileSync(path, "utf8")) as SubmissionRecord;
      if (record.version === 1 && record.scheduler in SCHEDULERS) return new Submission(folder, record);
      throw new Error("it was written by another version of madxw");
    } catch (error) {
      throw new UserError(
        `Cannot read ${path}: ${describeError(error)}. Remove its folder to start from the beginning.`,
      );
    }
  }

  /** `label` lets the user tell the study in the queue. */
  static create(folder: string, label: string, scheduler: SchedulerName): Submission {
    const name = `madxw-${label.replace(/[^a-z\d]+/gi, "-").slice(0, 30)}-${randomBytes(4).toString("hex")}`;
    for (const each of [TASKS_FOLDER, OUTPUT_FOLDER, LOGS_FOLDER]) mkdirSync(join(folder, each), { recursive: true });
    const submission = new Submission(folder, { version: 1, name, scheduler, batches: [] });
    submission.save();
    return submission;
  }

  get scheduler(): Scheduler {
    return SCHEDULERS[this.record.scheduler];
  }

  get title(): string {
    return EXECUTOR_TITLES[this.record.scheduler];
  }

  /** It was cancelled, or a mistake has ended it. What is done can still be used, but nobody counts on it. */
  get isStopped(): boolean {
    return existsSync(this.path(STOPPED_FILE)) || !existsSync(this.path(RECORD_FILE));
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  save(): void {
    writeAtomically(this.path(RECORD_FILE), `${JSON.stringify(this.record)}\n`);
  }

  arrayOf({ id }: BatchRecord): JobArray {
    return { name: `${this.record.name}-${id}`, folder: this.folder, batch: id };
  }

  /** `known` are tasks that are done, and need no second look. */
  async states(batch: BatchRecord, known = new Set<number>()): Promise<TaskStates> {
    // The queue first: a task that has left it has written its output by then.
    const states: TaskStates = await this.scheduler.queued(this.arrayOf(batch));
    for (const task of this.doneTasks(batch, known)) states.set(task, "done");
    return states;
  }

  doneTasks({ id, attempts }: BatchRecord, known = new Set<number>()): number[] {
    const folder = this.path(OUTPUT_FOLDER);
    const present = new Set((existsSync(folder) ? readdirSync(folder) : []).map((name) => `${OUTPUT_FOLDER}/${name}`));
    const isDone = (file: string): boolean => present.has(file) && endsWith(this.path(file), TASK_DONE);
    return attempts.map((_, index) => index + 1).filter((task) => known.has(task) || isDone(outputFile(id, task)));
  }

  /** Cancels what is in the queue. A run that waits for it ends too. */
  async stop(): Promise<void> {
    this.markStopped();
    for (const batch of this.record.batches)
      if (this.doneTasks(batch).length < batch.attempts.length) await this.scheduler.cancel(this.arrayOf(batch));
  }

  markStopped(): void {
    if (!this.isStopped) writeAtomically(this.path(STOPPED_FILE), "");
  }

  /** Gives each task all its attempts again. */
  resume(): void {
    for (const { attempts } of this.record.batches) attempts.fill(0);
    this.record.hasFailed = false;
    this.save();
    rmSync(this.path(STOPPED_FILE), { force: true });
  }

  async discard(): Promise<void> {
    if (!this.isStopped) await this.stop();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** HTCondor's copy of an output can be seen before it is complete. */
function endsWith(path: string, ending: string): boolean {
  const descriptor = openSync(path, "r");
  try {
    const bytes = Buffer.alloc(ending.length);
    readSync(descriptor, bytes, 0, bytes.length, Math.max(0, fstatSync(descriptor).size - bytes.length));
    return bytes.toString("latin1") === ending;
  } finally {
    closeSync(descriptor);
  }
}
