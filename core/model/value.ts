// A value says how it is known: a number is exact, an Estimate is approximate or from the last run. See docs/values.md.
import type { Site } from "./site";

export type UnknownCause =
  "run" | "match" | "random" | "missing-file" | "placeholder" | "condition" | "mistake" | "limit" | "fragment";

export type Grade = "exact" | "last-run" | "approximate" | "unknown";

/** A value that cannot be told exactly without running MAD-X, or at all. */
export class Unknown {
  constructor(
    readonly cause: UnknownCause,
    /** Completes "It is unknown, because …". */
    readonly reason: string,
    readonly site?: Site | undefined,
    /** The value, unless text that we cannot see changes it. Fit to be shown as such, never to be computed with. */
    readonly likely?: number | undefined,
  ) {}

  withLikely(likely: number | undefined): Unknown {
    return Object.is(likely, this.likely) ? this : new Unknown(this.cause, this.reason, this.site, likely);
  }
}

/** Why numbers are not exact. `reason` completes "It is approximate (or: from the last run), because …". */
export interface Basis extends Pick<Unknown, "cause" | "reason" | "site"> {
  readonly grade: "last-run" | "approximate";
}

/**
 * A number to go on with that is not exact. It is a kind of Unknown, so that it is never the ground for an error.
 * Before you use one as the reason why something else is unknown, take its number off with `withLikely(undefined)`.
 */
export class Estimate extends Unknown implements Basis {
  declare readonly likely: number;
  readonly grade: Basis["grade"];

  constructor({ grade, cause, reason, site }: Basis, value: number) {
    super(cause, reason, site, value);
    this.grade = grade;
  }

  override withLikely(likely: number | undefined): Unknown {
    return likely === undefined ? new Unknown(this.cause, this.reason, this.site) : new Estimate(this, likely);
  }
}

export type Value = number | Unknown;

export function knownOr<T>(value: Value | undefined, otherwise: T): number | T {
  return typeof value === "number" ? value : otherwise;
}

/** The number of an exact value or of an estimate. */
export function estimatedOr<T>(value: Value | undefined, otherwise: T): number | T {
  return value instanceof Estimate ? value.likely : knownOr(value, otherwise);
}

export function gradeOf(value: Value): Grade {
  if (typeof value === "number") return "exact";
  return value instanceof Estimate ? value.grade : "unknown";
}

const GRADES: readonly Grade[] = ["exact", "last-run", "approximate", "unknown"];

export function isWeaker(grade: Grade, than: Grade): boolean {
  return GRADES.indexOf(grade) > GRADES.indexOf(than);
}

/** The value, known no better than `basis` allows. */
export function basedOn(basis: Basis | undefined, value: Value): Value {
  return basis && isWeaker(basis.grade, gradeOf(value)) ? new Estimate(basis, estimatedOr(value, NaN)) : value;
}

/** Applies a formula. The result is known as well as the least known of the values. */
export function calculate(formula: (...numbers: number[]) => number, ...values: Value[]): Value {
  let weakest: Unknown | undefined;
  for (const value of values) {
    if (typeof value === "number") continue;
    if (value.likely === undefined) return value.withLikely(undefined);
    if (!weakest || !isWeaker(gradeOf(weakest), gradeOf(value))) weakest = value;
  }
  const result = formula(...values.map((value) => (typeof value === "number" ? value : value.likely!)));
  return weakest?.withLikely(result) ?? result;
}
