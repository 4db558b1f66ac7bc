import type { Site } from "./site";

export type UnknownCause =
  "run" | "match" | "random" | "missing-file" | "placeholder" | "condition" | "mistake" | "limit" | "fragment";

/** A value that cannot be told without running MAD-X, or at all. */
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

export type Value = number | Unknown;

export function knownOr<T>(value: Value | undefined, otherwise: T): number | T {
  return typeof value === "number" ? value : otherwise;
}
