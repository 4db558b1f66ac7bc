import {
  defaultProcessCount,
  ONE_THREAD,
  peakBytesOf,
  ProcessSlot,
  runPart,
  shareOut,
  TimeLimit,
  type PartOutput,
} from "../../executors";
import { MadxSession, type JobRequest } from "../../madx";
import type { StudyContext, StudyOutput } from "../context";
import type { JobStudy } from "../format/job";
import { RunFailure } from "../format/studyFile";
import { ERRORS_FILE } from "../ownFiles";
import { runOnCluster } from "./clusterParts";
import { applyErrors } from "./errors";
import { jobWritesFiles } from "./jobFiles";
import { jobsOf, JobProcess } from "./jobProcess";
import { warnIfUseRemovesJobErrors } from "./lostErrors";
import { PartScript, type Parts } from "./parts";
import { checkedStatements } from "./statements";

export interface PoolOptions {
  /** The kind applies the study's errors itself. */
  withoutErrors?: boolean;
}

/** A run of the job with other values. */
interface Rerun {
  set: JobRequest["set"];
  /** Called before the job runs. */
  onStart: (madx: JobProcess) => void;
}

export type Slot = ProcessSlot<JobProcess, Rerun>;

/** Several MAD-X processes, each with the study's job, set-up and errors. */
export class ProcessPool {
  /** The errors as statements. */
  errors = "";
  readonly first: Slot = new ProcessSlot((rerun) => this.start(rerun));
  private slots: Slot[] | undefined;
  private readonly setup: string;
  private readonly sessions = new Set<MadxSession>();
  private loading: Promise<unknown> = Promise.resolve();
  private writesFiles: Promise<boolean> | undefined;
  private processBytes: number | undefined;
  private isClosed = false;

  /** Ends every process, however `work` ends, and adds the errors to its files. */
  static async run(
    study: JobStudy,
    context: StudyContext,
    work: (pool: ProcessPool) => Promise<StudyOutput>,
    options: PoolOptions = {},
  ): Promise<StudyOutput> {
    const pool = new ProcessPool(study, context, options);
    try {
      warnIfUseRemovesJobErrors(study, context);
      const output = await work(pool);
      return pool.errors ? { ...output, files: { ...output.files, [ERRORS_FILE]: pool.errors } } : output;
    } finally {
      pool.isClosed = true;
      // A job that is ended while it writes would leave half a file.
      await pool.loading;
      await Promise.all([...pool.sessions].map((session) => session.dispose()));
    }
  }

  private constructor(
    private readonly study: JobStudy,
    private readonly context: StudyContext,
    private readonly options: PoolOptions,
  ) {
    this.setup = checkedStatements(context.file, "setup", study.setup);
  }

  /** Into how many parts to cut work that can be cut anywhere, such as a list of particles. */
  get usefulPartCount(): number {
    // More parts than processes show more progress.
    return this.context.cluster?.mostTasks ?? 4 * this.allSlots().length;
  }

  /** Runs independent parts with the study's executor. The results are in the order of the items. */
  async runParts<Item, Result>(parts: Parts<Item, Result>): Promise<Result[]> {
    if (this.context.cluster) {
      // Only a live MAD-X can plan the errors.
      if (!this.options.withoutErrors) await this.first.process();
      const errors = this.options.withoutErrors ? "" : this.errors;
      return runOnCluster(parts, { study: this.study, setup: this.setup, errors }, this.context);
    }
    const prepared = new WeakSet<JobProcess>();
    const getReady = async (slot: Slot, rerun?: Rerun): Promise<JobProcess> => {
      const madx = await slot.process(rerun);
      if (parts.prepare && !prepared.has(madx)) await madx.run(parts.prepare.statements, parts.prepare.at);
      prepared.add(madx);
      return madx;
    };
    const compute = async (slot: Slot, item: Item): Promise<Result> => {
      const script = new PartScript(this.context);
      const reader = parts.write(script, item);
      const output = await this.runWithTimeout(script, (rerun) => getReady(slot, rerun), parts.timeout);
      this.context.signal.throwIfAborted();
      const result = script.read(output, reader);
      parts.saveProgress?.(item, result);
      return result;
    };
    return this.share(parts.items, parts.name, compute, !parts.rerunsJob);
  }

  /** The first process, after a run of the job with other values; or why that run failed. */
  async startWith(set: JobRequest["set"], seconds: number | undefined): Promise<JobProcess | RunFailure> {
    const limit = new TimeLimit(seconds);
    try {
      return await this.first.process({ set, onStart: (started) => limit.start(started) });
    } catch (error) {
      if (limit.failure) return this.context.file.failure(["timeout"], limit.failure);
      if (error instanceof RunFailure) return error;
      throw error;
    } finally {
      limit.stop();
    }
  }

  /** For work that must talk to MAD-X as it goes. It always runs on this computer. */
  runLocally<Item, Result>(
    items: readonly Item[],
    name: string,
    work: (madx: JobProcess, item: Item) => Promise<Result>,
  ): Promise<Result[]> {
    return this.share(items, name, async (slot, item) => work(await slot.process(), item), true);
  }

  /** With `waitForStart`, a process takes no item before it is ready, so that a short task does not wait for it. */
  private async share<Item, Result>(
    items: readonly Item[],
    name: string,
    work: (slot: Slot, item: Item) => Promise<Result>,
    waitForStart: boolean,
  ): Promise<Result[]> {
    const results: Result[] = [];
    let done = 0;
    const compute = async (slot: Slot, index: number): Promise<void> => {
      results[index] = await work(slot, items[index]!);
      this.context.progress(`${name} ${++done} of ${items.length}`, done / items.length);
    };
    await shareOut(this.allSlots(), items.length, compute, waitForStart ? (slot) => slot.process() : undefined);
    return results;
  }

  /** Counted as late as possible, when the size of the first process may be known. */
  private allSlots(): Slot[] {
    const length = this.context.processes ?? defaultProcessCount(this.processBytes);
    return (this.slots ??= Array.from({ length }, (_, index) =>
      index === 0 ? this.first : new ProcessSlot((rerun) => this.start(rerun)),
    ));
  }

  /** The time of a part that runs the job anew includes that run, and the job's failure is the part's. */
  private async runWithTimeout(
    script: PartScript,
    getReady: (rerun?: Rerun) => Promise<JobProcess>,
    seconds: number | undefined,
  ): Promise<PartOutput> {
    const running = script.set ? undefined : await getReady();
    const limit = new TimeLimit(seconds);
    try {
      if (running) limit.start(running);
      const madx = running ?? (await getReady({ set: script.set, onStart: (started) => limit.start(started) }));
      const { answers, failure } = await runPart(madx, script);
      return { answers, failure: failure && (limit.failure ?? failure) };
    } catch (error) {
      if (error instanceof RunFailure || limit.failure)
        return { answers: [], failure: limit.failure ?? (error as RunFailure).problem };
      throw error;
    } finally {
      limit.stop();
    }
  }

  private async start(rerun?: Rerun): Promise<JobProcess> {
    const { study, context } = this;
    const { cwd } = jobsOf(study, context)[0]!;
    const engine = await context.engine();
    const load = async (): Promise<JobProcess> => {
      if (this.isClosed) throw new Error("The study has ended.");
      if (this.sessions.size === 0 && !rerun) context.progress("Running the job");
      const session = await context.file.withPlace(["job"], () =>
        MadxSession.start({ engine, cwd, signal: context.signal, env: ONE_THREAD }),
      );
      this.sessions.add(session);
      void session.ended.then(() => this.sessions.delete(session));
      const madx = new JobProcess(session, study, context);
      try {
        rerun?.onStart(madx);
        await madx.load(this.setup, rerun?.set);
        if (!this.options.withoutErrors) this.errors = await applyErrors(madx);
        this.processBytes ??= peakBytesOf(session.pid);
        return madx;
      } catch (error) {
        await session.dispose();
        throw error;
      }
    };
    // Jobs that write files take turns, since each writes the same ones.
    const takesTurns = await (this.writesFiles ??= jobWritesFiles(study, context));
    const loaded = takesTurns ? this.loading.then(load) : load();
    this.loading = Promise.allSettled([this.loading, loaded]);
    return loaded;
  }
}
