import type { JobRequest } from "../../madx/job";
import { readJob } from "../../madx/prepare/readJob";
import { MadxSession } from "../../madx/session";
import type { StudyContext, StudyOutput } from "../context";
import type { JobStudy } from "../format/job";
import { applyErrors } from "./errors";
import { jobsOf, JobProcess } from "./jobProcess";
import { checkedStatements } from "./statements";

export interface PoolOptions {
  /** The kind applies the study's errors itself. */
  withoutErrors?: boolean;
}

/** A run of the job with other values. */
export interface Rerun {
  set: JobRequest["set"];
  /** Called before the job runs. */
  onStart: (madx: JobProcess) => void;
}

/** A place for one MAD-X, which is started when it is needed. */
export class ProcessSlot {
  private current: Promise<JobProcess> | undefined;

  constructor(private readonly start: (rerun?: Rerun) => Promise<JobProcess>) {}

  /** With `rerun`, always a new one. */
  async process(rerun?: Rerun): Promise<JobProcess> {
    const known = this.current;
    const madx = await known?.catch(() => undefined);
    if (this.current !== known) return this.process(rerun);
    if (madx && !madx.mustRestart && !rerun) return madx;
    return (this.current = Promise.resolve(madx?.session.dispose()).then(() => this.start(rerun)));
  }
}

/** Several MAD-X processes, each with the study's job, set-up and errors. */
export class ProcessPool {
  /** The errors as statements. */
  errors = "";
  readonly first: ProcessSlot;
  private readonly slots: ProcessSlot[];
  private readonly setup: string;
  private readonly sessions = new Set<MadxSession>();
  private loading: Promise<unknown> = Promise.resolve();
  private writesFiles: Promise<boolean> | undefined;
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
      const outcome = await work(pool);
      return pool.errors ? { ...outcome, files: { ...outcome.files, "errors.madx": pool.errors } } : outcome;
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
    this.slots = Array.from({ length: context.processes }, () => new ProcessSlot((rerun) => this.start(rerun)));
    this.first = this.slots[0]!;
  }

  /** Each item goes to the next process that is free. `what` names the items in the progress. */
  map<Item, Result>(
    items: Item[],
    what: string,
    work: (madx: JobProcess, item: Item) => Promise<Result>,
  ): Promise<Result[]> {
    return this.share(items, what, async (slot, item) => work(await slot.process(), item), true);
  }

  /** With `waitForStart`, a process takes no item before it is ready, so that a short task does not wait for it. */
  share<Item, Result>(
    items: Item[],
    what: string,
    work: (slot: ProcessSlot, item: Item) => Promise<Result>,
    waitForStart = false,
  ): Promise<Result[]> {
    const results: Result[] = [];
    let [next, done] = [0, 0];
    return new Promise((resolve, reject) => {
      const serve = async (slot: ProcessSlot): Promise<void> => {
        if (waitForStart) await slot.process();
        while (next < items.length) {
          const index = next++;
          results[index] = await work(slot, items[index]!);
          this.context.progress(`${what} ${++done} of ${items.length}`, done / items.length);
        }
        if (done === items.length) resolve(results);
      };
      for (const slot of this.slots.slice(0, items.length || 1)) {
        serve(slot).catch((error: Error) => {
          next = Infinity;
          reject(error);
        });
      }
    });
  }

  private async start(rerun?: Rerun): Promise<JobProcess> {
    const { study, context } = this;
    const jobs = jobsOf(study, context);
    const engine = await context.engine();
    const load = async (): Promise<JobProcess> => {
      if (this.isClosed) throw new Error("The study has ended.");
      if (this.sessions.size === 0 && !rerun) context.progress("Running the job");
      const session = await context.file.withPlace(["job"], () =>
        MadxSession.start({ engine, cwd: jobs[0]!.cwd, signal: context.signal }),
      );
      this.sessions.add(session);
      void session.ended.then(() => this.sessions.delete(session));
      const madx = new JobProcess(session, study, context);
      try {
        rerun?.onStart(madx);
        await madx.load(this.setup, rerun?.set);
        if (!this.options.withoutErrors) this.errors = await applyErrors(madx);
        return madx;
      } catch (error) {
        await session.dispose();
        throw error;
      }
    };
    // Jobs that write files take turns, since each writes the same ones.
    const takesTurns = await (this.writesFiles ??= this.findWrites(jobs));
    const loaded = takesTurns ? this.loading.then(load) : load();
    this.loading = Promise.allSettled([this.loading, loaded]);
    return loaded;
  }

  private async findWrites(jobs: JobRequest[]): Promise<boolean> {
    if (/\b(?:file|system|exec)\b/i.test(this.setup)) return true;
    for (const [index, job] of jobs.entries()) {
      const { walk } = await this.context.file.withPlace(["job", index], () => readJob(job));
      if (
        walk.hasSurprises ||
        walk.mentions.some(({ head, code }) => head !== "call" && /file|system/i.test(head + code))
      )
        return true;
    }
    return false;
  }
}
