// Runs parts on this computer, in MAD-X processes that stay alive from one part to the next.
import { UserError } from "../../core/project";
import { SessionEndedError, type MadxSession } from "../madx";
import { describeTimeout, type Answer, type Part, type PartOutput, type Step } from "./part";

export interface LiveProcess {
  session: MadxSession;
  /** Its state cannot be put back, so the next part needs a new one. */
  mustRestart: boolean;
}

/** A place for one MAD-X, which is started when it is needed. */
export class ProcessSlot<Process extends LiveProcess, Options> {
  private current: Promise<Process> | undefined;

  constructor(private readonly start: (options?: Options) => Promise<Process>) {}

  /** With `options`, always a new one. */
  async process(options?: Options): Promise<Process> {
    const known = this.current;
    const running = await known?.catch(() => undefined);
    if (this.current !== known) return this.process(options);
    if (running && !running.mustRestart && !options) return running;
    return (this.current = Promise.resolve(running?.session.dispose()).then(() => this.start(options)));
  }
}

/** Ends a MAD-X that takes too long. */
export class TimeLimit {
  /** Set once the time is up. */
  failure: string | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly seconds: number | undefined) {}

  start({ session }: LiveProcess): void {
    const { seconds } = this;
    if (!seconds) return;
    this.timer = setTimeout(() => {
      this.failure = describeTimeout(seconds);
      void session.dispose();
    }, 1000 * seconds);
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}

/** Gives each of `count` items to the next worker that is free. A worker takes none before `getReady` has settled. */
export function shareOut<Worker>(
  workers: Worker[],
  count: number,
  work: (worker: Worker, index: number) => Promise<void>,
  getReady?: (worker: Worker) => Promise<unknown>,
): Promise<void> {
  let [next, done] = [0, 0];
  return new Promise((resolve, reject) => {
    const serve = async (worker: Worker): Promise<void> => {
      await getReady?.(worker);
      while (next < count) {
        await work(worker, next++);
        if (++done === count) resolve();
      }
    };
    if (count === 0) resolve();
    for (const worker of workers.slice(0, count)) {
      serve(worker).catch((error: Error) => {
        next = Infinity;
        reject(error);
      });
    }
  });
}

/** Sends all steps at once, as a script would. */
export async function runPart(madx: LiveProcess, { steps, undo }: Part): Promise<PartOutput> {
  const ask = (step: Step): Promise<Answer> =>
    "statements" in step ? madx.session.send(step.statements) : madx.session.table(step.table, step.selection);
  const settled = await Promise.allSettled([...steps, ...(undo ? [{ statements: undo }] : [])].map(ask));
  const undone = undo === "" || (undo !== undefined && settled.pop()!.status === "fulfilled");
  if (!undone) madx.mustRestart = true;
  const answers: Answer[] = [];
  for (const result of settled) {
    if (result.status === "fulfilled") answers.push(result.value);
    else if (result.reason instanceof SessionEndedError) {
      madx.mustRestart = true;
      return { answers, failure: result.reason.message };
    } else if (result.reason instanceof UserError) answers.push(result.reason);
    else throw result.reason;
  }
  return { answers };
}
