import {
  blockOf,
  conjugate,
  determinant,
  isZero,
  minus,
  plus,
  scaled,
  times,
  trace,
  ZERO,
  type Block,
} from "./maps/blocks";
import { fixedPoint, PT, T, type Matrix } from "./maps/matrix";
import { makeSymplectic } from "./maps/symplectic";
import { OpticsState } from "./opticsState";

/** Why a beamline has no optics. */
export type Instability = "horizontal" | "vertical" | "both" | "coupled" | "no closed orbit" | "beam lost";

/** The sine and the cosine are those of the phase advance in one turn. With RF, their squares need not add up to 1. */
export interface Mode {
  beta: number;
  alpha: number;
  sine: number;
  cosine: number;
}

export interface PeriodicSolution {
  /** Or why there is none. */
  state: OpticsState | Instability;
  /** So close to a resonance that rounding decides the result. */
  isMarginal: boolean;
  /** Then the least coupling anywhere leaves it to rounding how the modes are told apart. */
  hasEqualTunes: boolean;
  /** Absent if unstable. */
  modes?: [Mode, Mode];
}

/** Of sin²μ, and of the distance between the modes' cosines. */
const MARGIN = 1e-5;

/** The optics that a one-turn matrix brings back to themselves. */
export function periodicSolution(oneTurn: Matrix): PeriodicSolution {
  const turn = oneTurn.slice();
  makeSymplectic(turn);
  const [a, b, c, d] = [blockOf(turn, 0, 0), blockOf(turn, 0, 1), blockOf(turn, 1, 0), blockOf(turn, 1, 1)];
  const isCoupled = !isZero(b) || !isZero(c);
  const mixing = plus(c, conjugate(b));
  const split = (trace(a) - trace(d)) / 2;
  const discriminant = split * split + determinant(mixing);
  const hasEqualTunes = Math.abs(discriminant) < MARGIN ** 2;
  if (isCoupled && discriminant < 0) return { state: "coupled", isMarginal: hasEqualTunes, hasEqualTunes };
  const r =
    isCoupled && discriminant > 0
      ? scaled(mixing, -1 / (split + (split < 0 ? -1 : 1) * Math.sqrt(discriminant)))
      : ZERO;
  const modes = [minus(a, times(b, r)), plus(d, times(r, b))];
  const [x, y] = modes.map(modeOf);
  // A plane with no focusing at all is on the edge too, but no rounding can make it stable.
  const isOnEdge = (m: Block): boolean => m[2] !== 0 && Math.abs(1 - trace(m) ** 2 / 4) < MARGIN;
  if (!x || !y) {
    const isMarginal = modes.every((m) => modeOf(m) ?? isOnEdge(m));
    return { state: unstablePlanes(!x, !y), isMarginal, hasEqualTunes };
  }

  const state = new OpticsState();
  [state.betx, state.alfx, state.bety, state.alfy] = [x.beta, x.alpha, y.beta, y.alpha];
  [state.dx = 0, state.dpx = 0, state.dy = 0, state.dpy = 0] = closedDispersion(turn);
  state.coupling = r;
  state.share = 1 / (1 + determinant(r));
  return { state, isMarginal: modes.some(isOnEdge), hasEqualTunes, modes: [x, y] };
}

function unstablePlanes(horizontal: boolean, vertical: boolean): Instability {
  if (horizontal && vertical) return "both";
  return horizontal ? "horizontal" : "vertical";
}

/** Undefined if the mode is unstable. */
export function modeOf(m: Block): Mode | undefined {
  const half = (m[0] - m[3]) / 2;
  const sine = Math.sign(m[1]) * Math.sqrt(-m[1] * m[2] - half * half);
  if (!(Math.abs(trace(m)) < 2 && Math.abs(sine) > 0)) return undefined;
  return { beta: m[1] / sine, alpha: half / sine, sine, cosine: trace(m) / 2 };
}

/** As a direction in all six coordinates: that of a unit of PT. */
export function closedDispersion(turn: Matrix): Float64Array {
  const lastColumn = [0, 1, 2, 3].map((row) => turn[6 * row + PT]!);
  const dispersion = fixedPoint(turn, lastColumn, 4) ?? new Float64Array(6);
  dispersion[PT] = 1;
  return dispersion;
}

/** What T gains in one turn for a unit of PT, along this dispersion. */
export function timeGain(turn: Matrix, dispersion: ArrayLike<number>): number {
  return turn.subarray(6 * T, 6 * PT).reduce((sum, value, at) => sum + value * dispersion[at]!, 0);
}

export function describeInstability(instability: Instability): string {
  if (instability === "no closed orbit") return "unstable: it has no closed orbit";
  if (instability === "beam lost") return "unstable: the orbit grows beyond 10 m";
  if (instability === "coupled") return "unstable in both planes, on a coupling resonance";
  return instability === "both" ? "unstable in both planes" : `unstable in the ${instability} plane`;
}
