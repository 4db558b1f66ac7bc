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
  type Matrix,
} from "./matrix";
import { State } from "./state";

export type Instability = "horizontal" | "vertical" | "both" | "coupled";

export interface PeriodicSolution {
  /** Or why there is none. */
  state: State | Instability;
  /** So close to a resonance that rounding decides the result. */
  isMarginal: boolean;
  /** Then the least coupling anywhere leaves it to rounding how the modes are told apart. */
  hasEqualTunes: boolean;
}

/** Of sin²μ, and of the distance between the modes' cosines. */
const MARGIN = 1e-5;

/** The optics that a one-turn matrix brings back to themselves. */
export function periodicSolution(turn: Matrix): PeriodicSolution {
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
    return { state: x ? "vertical" : y ? "horizontal" : "both", isMarginal, hasEqualTunes };
  }

  const state = new State();
  [state.betx, state.alfx, state.bety, state.alfy] = [x.beta, x.alpha, y.beta, y.alpha];
  [state.dx, state.dpx, state.dy, state.dpy] = closedDispersion(turn);
  state.coupling = r;
  state.share = 1 / (1 + determinant(r));
  return { state, isMarginal: modes.some(isOnEdge), hasEqualTunes };
}

function modeOf(m: Block): { beta: number; alpha: number } | undefined {
  const half = (m[0] - m[3]) / 2;
  const sine = Math.sign(m[1]) * Math.sqrt(-m[1] * m[2] - half * half);
  return Math.abs(trace(m)) < 2 && Math.abs(sine) > 0 ? { beta: m[1] / sine, alpha: half / sine } : undefined;
}

/** Solves (I − M)·D = M₆ by elimination. */
function closedDispersion(turn: Matrix): [number, number, number, number] {
  const four = [0, 1, 2, 3];
  const rows = four.map((row) => [
    ...four.map((column) => Number(row === column) - turn[6 * row + column]!),
    turn[6 * row + 5]!,
  ]);
  for (const column of four) {
    rows.push(...rows.splice(column).sort((a, b) => Math.abs(b[column]!) - Math.abs(a[column]!)));
    const pivot = rows[column]!.map((value, _, row) => value / row[column]!);
    rows.forEach(
      (row, index) =>
        (rows[index] = index === column ? pivot : row.map((value, at) => value - row[column]! * pivot[at]!)),
    );
  }
  return [rows[0]![4]!, rows[1]![4]!, rows[2]![4]!, rows[3]![4]!];
}

export function describeInstability(instability: Instability): string {
  if (instability === "coupled") return "unstable in both planes, on a coupling resonance";
  return instability === "both" ? "unstable in both planes" : `unstable in the ${instability} plane`;
}
