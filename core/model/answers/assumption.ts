// A condition on an estimate is followed, but MAD-X may go the other way. So what either branch sets is an estimate.
import { Formula, type CommandRun, type Quantity } from "../entities";
import type { Evaluator } from "../evaluator";
import { basedOn, Estimate, isWeaker, Unknown, type Basis, type Value } from "../value";
import { Awaited, Result } from "./questions";

/** The uncertainty of the statements in such a branch. */
export class Assumption extends Unknown implements Basis {
  readonly grade: Basis["grade"];

  constructor(
    { grade, cause, reason, site }: Basis,
    /** Whether we take it that MAD-X executes them. */
    readonly isTaken: boolean,
  ) {
    super(cause, reason, site);
    this.grade = grade;
  }

  get opposite(): Assumption {
    return new Assumption(this, !this.isTaken);
  }

  override withLikely(likely: number | undefined): Unknown {
    return likely === undefined ? new Unknown(this.cause, this.reason, this.site) : new Estimate(this, likely);
  }
}

/** The uncertainty of the statements in a macro that a command runs as often as it likes. */
export class RunBy extends Unknown {
  constructor(
    { cause, reason, site }: Unknown,
    readonly run: CommandRun,
  ) {
    super(cause, reason, site);
  }
}

/** A deferred expression, or a command's result, that holds if an assumption does. */
class Assumed extends Awaited {
  constructor(
    private readonly assumption: Assumption,
    readonly quantity: Quantity,
  ) {
    super(assumption);
  }

  valueIn(evaluator: Evaluator): Value {
    return basedOn(this.assumption, evaluator.resolve(this.quantity));
  }
}

export function isTaken(uncertainty: unknown): uncertainty is Assumption & { isTaken: true } {
  return uncertainty instanceof Assumption && uncertainty.isTaken;
}

export function isNotTaken(uncertainty: Unknown | undefined): uncertainty is Assumption & { isTaken: false } {
  return uncertainty instanceof Assumption && !uncertainty.isTaken;
}

/** The uncertainty of a block inside another. */
export function within(outer: Unknown | undefined, inner: Unknown | undefined): Unknown | undefined {
  if (!inner || !isTaken(outer)) return outer ?? inner;
  return inner instanceof Assumption && isWeaker(outer.grade, inner.grade)
    ? new Assumption(outer, inner.isTaken)
    : inner;
}

/** What `name` holds after an assignment that MAD-X may not execute. */
export function assignedUnder(uncertainty: Unknown, name: string, value: Quantity, before: Quantity): Quantity {
  if (uncertainty instanceof RunBy) return new Result(uncertainty, uncertainty.run, name);
  if (!(uncertainty instanceof Assumption)) return uncertainty;
  const held = uncertainty.isTaken ? value : before;
  if (held instanceof Assumed) return new Assumed(uncertainty, held.quantity);
  return held instanceof Formula || held instanceof Awaited
    ? new Assumed(uncertainty, held)
    : basedOn(uncertainty, held);
}

export function weakerBasis(a: Basis | undefined, b: Basis | undefined): Basis | undefined {
  return !a || (b && isWeaker(b.grade, a.grade)) ? b : a;
}
