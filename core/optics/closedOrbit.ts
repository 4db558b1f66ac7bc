import type { Pausable } from "./beamlineMaps";
import { fixedPoint, IDENTITY, PT, type Matrix } from "./maps/matrix";
import { Tracker, type Timing, type TurnEnd } from "./maps/tracker";

export interface Turn {
  /** The orbit at the start. */
  start: Float64Array;
  /** About that orbit. */
  matrix: Matrix;
}

const MOST_TURNS = 20;
/** A ring whose matrix changes PT by less than this has no RF, so T does not close and PT stays as it is guessed. */
const NO_RF = 1e-12;

/**
 * Newton's method. Radiation is not in the matrix, so with it the result depends a little on the guess and on the
 * tolerance, and equals MAD-X's only if both are the same. Undefined if there is no closed orbit.
 */
export function* closedOrbit(
  track: (tracker: Tracker) => Pausable<void>,
  timing: Timing,
  guess: Float64Array,
  tolerance: number,
  firstTurn?: TurnEnd,
): Pausable<Turn | undefined> {
  const start = guess.slice();
  let isClosed = false;
  for (let turn = 0; turn < MOST_TURNS || isClosed; turn++) {
    const tracker = new Tracker(timing, start);
    const given = turn === 0 ? firstTurn : undefined;
    if (!given) yield* track(tracker);
    const { orbit, matrix, isLost } = given ?? tracker;
    if (isLost) return undefined;
    const size = changesEnergy(matrix) ? 6 : 4;
    const gap = orbit.map((end, at) => end - start[at]!).subarray(0, size);
    if (isClosed || gap.every((value) => value === 0)) return { start, matrix };
    const correction = fixedPoint(matrix, gap, size);
    if (!correction) return undefined;
    correction.forEach((value, at) => (start[at]! += value));
    isClosed = gap.every((value) => Math.abs(value) < tolerance);
  }
  return undefined;
}

function changesEnergy(matrix: Matrix): boolean {
  return matrix.subarray(6 * PT).some((value, at) => Math.abs(value - IDENTITY[6 * PT + at]!) > NO_RF);
}
