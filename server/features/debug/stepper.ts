// A place in the finished model of a job. Nothing is executed: a step only moves that place, so it can go back too.
import { isNotTaken, Model, Scope, Site } from "../../../core/model";

export type Motion = "in" | "over" | "out" | "continue";

/** Something that happens just before a statement is executed. */
export interface Hit {
  /** Absent for a message that is only logged. */
  reason?: "breakpoint" | "data breakpoint" | "exception";
  text?: string;
}

/** By the index of the statement. */
export type Hits = Map<number, Hit>;

export interface Arrival {
  /** It has run past the job's last statement. */
  hasEnded: boolean;
  /** In the order in which they were passed. If the last has a reason, it has stopped the move. */
  hits: Hit[];
}

export class Stepper {
  /** Without the branches that we take MAD-X to skip. */
  readonly sites: readonly Site[];
  /** By what has set them: a file's breakpoints, the watched variables, or the findings. */
  readonly hits = new Map<string, Hits[]>();
  /** Of the statement that is executed next. */
  index = -1;

  constructor(readonly model: Model) {
    this.sites = model.trace.filter(({ uncertainty }) => !isNotTaken(uncertainty));
  }

  get site(): Site {
    return this.sites[this.index]!;
  }

  /** The index of the statement that has this step, or else of the next one. */
  indexAt(step: number): number {
    let [low, high] = [0, this.sites.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.sites[middle]!.step < step) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  move(motion: Motion, direction: 1 | -1): Arrival {
    const depth = this.index < 0 ? 0 : callersOf(this.site).length;
    const deepest = { in: Infinity, over: depth, out: depth - 1, continue: -1 }[motion];
    const lists = [...this.hits.values()].flat();
    const hits: Hit[] = [];
    for (let next = this.index + direction; next >= 0; next += direction) {
      if (next >= this.sites.length) return { hasEnded: true, hits };
      this.index = next;
      const here = lists.flatMap((list) => list.get(next) ?? []);
      const stop = here.find(({ reason }) => reason);
      if (direction > 0) hits.push(...here.filter(({ reason }) => !reason));
      if (stop) hits.push(stop);
      if (stop || (deepest >= 0 && callersOf(this.site).length <= deepest)) break;
    }
    return { hasEnded: false, hits };
  }
}

/** The CALLs and EXECs that have led to a statement, the innermost first. */
export function callersOf(site: Site): Site[] {
  const callers: Site[] = [];
  for (let { caller } = site; caller; { caller } = caller) callers.push(caller);
  return callers;
}

export function scopeBefore(model: Model, { step }: Site): Scope {
  return new Scope(model, step - 1);
}
