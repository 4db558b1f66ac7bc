// OPTION, THREADER: on the first turn, a monitor that sees a large orbit steers it back with the corrector before it.
import { BeamlineMaps, type Pausable } from "./beamlineMaps";
import { elementMap } from "./elements/elementMap";
import type { TwissInput } from "./input/twissInput";
import type { Matrix } from "./maps/matrix";
import { Tracker } from "./maps/tracker";
import { timingOf } from "./timing";
import { firstOrbit } from "./twiss";

/** 0 is horizontal. */
export type Plane = 0 | 1;

export interface Threader {
  /** The largest orbit that is left alone, in each plane. */
  limits: [number, number];
  /** The share of the orbit that one correction removes. */
  gain: number;
  /** For each row, the planes that it steers if it is a kicker, and otherwise those that it measures. */
  planes: readonly (readonly Plane[])[];
}

/** The beam at a corrector, when it last passed one. */
interface Passage {
  orbit: Float64Array;
  before: Matrix;
  after: Matrix;
}

const KICKS = ["hkick", "vkick"] as const;
const MOST_TRIES = 100;
/** In m/rad. A corrector with less effect on the monitor is not used. */
const LEAST_RESPONSE = 0.01;
const STEPS_BETWEEN_PAUSES = 256;

export interface Threaded {
  /** With the kicks that the threader leaves in the correctors, and with the turn that it has steered. */
  input: TwissInput;
  /** A response is so near to the least that rounding decides whether MAD-X uses the corrector. */
  dependsOnRounding: boolean;
}

export function* threaded(input: TwissInput, { limits, gain, planes }: Threader): Pausable<Threaded> {
  const maps = yield* BeamlineMaps.of(input);
  const timing = yield* timingOf(input, maps);
  const [elements, rows] = [[...input.elements], [...maps.rows]];
  const passages: (Passage | undefined)[] = [];
  const lastMonitors = [0, 1].map(() => ({ row: 0, tries: 0 }));
  let dependsOnRounding = false;
  let tracker = new Tracker(timing, firstOrbit(input));

  /** Returns the row at which the beam goes on. */
  const steer = (row: number): number => {
    for (const plane of planes[row]!) {
      const [offset, last] = [tracker.orbit[2 * plane]!, lastMonitors[plane]!];
      if (!(Math.abs(offset) > limits[plane]) || row < last.row) continue;
      last.tries = row > last.row ? 1 : last.tries + 1;
      if (last.tries > MOST_TRIES) break;
      const at = elements.findLastIndex(
        ({ kind }, each) => each < row && kind === "kicker" && planes[each]!.includes(plane),
      );
      const [corrector, passage] = [elements[at], passages[plane]];
      if (corrector?.kind !== "kicker" || !passage) continue;
      const response = responseOf(passage.after, tracker.matrix, plane);
      dependsOnRounding ||= Math.abs(Math.abs(response) - LEAST_RESPONSE) < 1e-10;
      if (Math.abs(response) < LEAST_RESPONSE) continue;
      const kick = corrector[KICKS[plane]] - (input.beam.bv * gain * offset) / response;
      elements[at] = { ...corrector, [KICKS[plane]]: kick };
      rows[at] = { ...rows[at]!, body: elementMap(elements[at], maps.settings) };
      if (at === 0) continue;
      last.row = row;
      // After a correction in the other plane, this can be the beam at a later corrector. MAD-X takes it all the same.
      tracker = new Tracker(timing, passage.orbit);
      tracker.changeAxes(passage.before);
      return at;
    }
    return row + 1;
  };

  for (let row = 0, steps = 1; row < rows.length && !tracker.isLost; steps++) {
    if (steps % STEPS_BETWEEN_PAUSES === 0) yield;
    const start = elements[row]!.kind === "kicker" && { orbit: tracker.orbit.slice(), before: tracker.matrix.slice() };
    const { entrance, body, exit } = rows[row]!;
    for (const map of [entrance, body, exit]) map?.(tracker);
    if (start) for (const plane of planes[row]!) passages[plane] = { ...start, after: tracker.matrix.slice() };
    row = start ? row + 1 : steer(row);
    tracker.checkOrbit();
  }
  return { input: { ...input, elements, firstTurn: tracker }, dependsOnRounding };
}

/** R12 or R34 between two places, from the matrices that lead to them. The first is taken as symplectic. */
function responseOf(from: Matrix, to: Matrix, plane: Plane): number {
  let sum = 0;
  for (let at = 12 * plane; at < 12 * plane + 6; at += 2) sum += to[at + 1]! * from[at]! - to[at]! * from[at + 1]!;
  return sum;
}
