import { Estimate, type Unknown, type Value } from "../value";

/** Ends the slicing before it has changed the model. */
export class CannotSlice extends Error {
  constructor(readonly unknown: Unknown) {
    super(unknown.reason);
  }
}

export function exactly(value: Value): number {
  if (typeof value !== "number") throw new CannotSlice(value.withLikely(undefined));
  return value;
}

/** For a value of which only the size matters, such as whether a length is zero. */
export function roughly(value: Value): number {
  return value instanceof Estimate ? value.likely : exactly(value);
}
