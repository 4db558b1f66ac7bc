import type { Row } from "../beamline/beamline";
import { approximate, folded, unknown, type Caveat } from "../beamline/caveat";
import type { Reference } from "../beamline/reference";
import { velocityTerm } from "./maps";
import { followedBy, indexOf, isZero, matrixOf, type Matrix } from "../../optics/matrix";
import { periodicSolution, type Instability } from "../../optics/periodic";
import { applyStart, type Start } from "./start";
import { State } from "../../optics/state";
import type { Transfer } from "./transfer";

export interface Solution {
  start: State;
  /** At the exit of each row. */
  exits: State[];
  q1: number;
  q2: number;
  /** Absent for a line with initial conditions. */
  ring: { compaction: number; gammaTransition: number; slip: number } | undefined;
}

export interface Optics {
  /** `exact`: nothing is known that would make MAD-X differ. */
  accuracy: "exact" | "approximate" | "unknown";
  caveats: Caveat[];
  instability: Instability | undefined;
  /** Absent if unknown or unstable. */
  solution: Solution | undefined;
}

export interface OpticsInput {
  rows: readonly Row[];
  /** One for each row. */
  transfers: readonly Transfer[];
  reference: Reference;
  start: Start;
  caveats: Caveat[];
}

const ON_RESONANCE = approximate("resonance", "the tunes lie on a resonance, where rounding decides", undefined);

export function solve({ rows, transfers, reference, start, caveats }: OpticsInput): Optics {
  const result = (solution?: Solution, instability?: Instability): Optics => {
    const reasons = folded(caveats);
    return { accuracy: reasons[0]?.level ?? "exact", caveats: reasons, instability, solution };
  };
  if (caveats.some(({ level }) => level === "unknown")) return result();

  const turn = start.isPeriodic ? oneTurn(rows, transfers, reference) : undefined;
  const periodic = turn && periodicSolution(turn);
  if (periodic?.isMarginal) caveats = [...caveats, ON_RESONANCE];
  if (typeof periodic?.state === "string") return result(undefined, periodic.state);

  const first = applyStart(start, periodic?.state ?? new State());
  let state = first;
  const exits = rows.map(({ length }, index) => {
    const { matrix } = transfers[index]!;
    if (matrix || length !== 0) state = state.copy();
    if (matrix) state.pass(matrix, length > 0);
    else state.drift(length);
    return state;
  });
  if (!(state.betx > 0 && state.bety > 0 && Number.isFinite(state.betx + state.bety + state.mux + state.muy))) {
    caveats = [...caveats, unknown("overflow", "the β-functions do not stay finite and positive", undefined)];
    return result();
  }
  if (periodic?.hasEqualTunes && exits.some(({ coupling }) => !isZero(coupling))) caveats = [...caveats, ON_RESONANCE];
  const ring = turn && ringOf(turn, state, rows.at(-1)!.s, reference);
  return result({ start: first, exits, q1: state.mux, q2: state.muy, ring });
}

function oneTurn(rows: readonly Row[], transfers: readonly Transfer[], reference: Reference): Matrix {
  const velocity = velocityTerm(reference);
  let turn = matrixOf();
  rows.forEach(({ length }, index) => {
    const { matrix } = transfers[index]!;
    if (matrix) turn = followedBy(turn, matrix);
    // Most rows are drifts, which only add each momentum's row to its coordinate's.
    else
      for (let column = 0; column < 6; column++) {
        turn[column]! += length * turn[6 + column]!;
        turn[12 + column]! += length * turn[18 + column]!;
        turn[24 + column]! += length * velocity * turn[30 + column]!;
      }
  });
  return turn;
}

function ringOf(
  turn: Matrix,
  { dx, dpx, dy, dpy }: State,
  length: number,
  { beta, gamma }: Reference,
): Solution["ring"] {
  const gain = [dx, dpx, dy, dpy, 0, 1].reduce((sum, value, index) => sum + turn[indexOf(51) + index]! * value, 0);
  const slip = (-gain * beta * beta) / length;
  // Without bends the two terms cancel, up to rounding.
  const compaction = Math.abs(slip * gamma ** 2 + 1) < 1e-12 ? 0 : slip + 1 / gamma ** 2;
  return { compaction, slip, gammaTransition: compaction && Math.sign(compaction) / Math.sqrt(Math.abs(compaction)) };
}
