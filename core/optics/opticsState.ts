// Edwards-Teng optics. The coordinates are g·[[I, R̄], [−R, I]] times those of two uncoupled modes.
import { blockOf, conjugate, determinant, isZero, minus, plus, scaled, times, ZERO, type Block } from "./maps/blocks";
import type { Matrix } from "./maps/matrix";

/** MAD-X calls a mode horizontal until its share of that plane falls below this, and again once it is above. */
const LEAST_SHARE = 0.1;

/** The optics at one place, which can be moved along the beam. Phases are in turns. */
export class OpticsState {
  betx = NaN;
  alfx = 0;
  mux = 0;
  bety = NaN;
  alfy = 0;
  muy = 0;
  dx = 0;
  dpx = 0;
  dy = 0;
  dpy = 0;
  coupling: Block = ZERO;
  /** g²: the share that each mode has of its own plane. */
  share = 1;
  /** How often the two modes have changed their planes. */
  flips = 0;

  /** Whether the mode that started as the horizontal one is now described as the vertical one. */
  get isFlipped(): boolean {
    return this.flips % 2 === 1;
  }

  pass(matrix: Matrix, isThick: boolean): void {
    const { dx, dpx, dy, dpy } = this;
    this.dx = dispersionAfter(matrix, 0, dx, dpx, dy, dpy);
    this.dpx = dispersionAfter(matrix, 6, dx, dpx, dy, dpy);
    this.dy = dispersionAfter(matrix, 12, dx, dpx, dy, dpy);
    this.dpy = dispersionAfter(matrix, 18, dx, dpx, dy, dpy);
    const [a, b, c, d] = [blockOf(matrix, 0, 0), blockOf(matrix, 0, 1), blockOf(matrix, 1, 0), blockOf(matrix, 1, 1)];
    if (isZero(b) && isZero(c)) return this.passUncoupled(a, d, isThick);

    // Where each mode ends up, in the horizontal and in the vertical plane.
    const [r, rBar] = [this.coupling, conjugate(this.coupling)];
    const [firstX, firstY] = [minus(a, times(b, r)), minus(c, times(d, r))];
    const [secondX, secondY] = [plus(times(a, rBar), b), plus(times(c, rBar), d)];
    const stays = this.share * determinant(firstX) > (this.isFlipped ? 1 - LEAST_SHARE : LEAST_SHARE);
    const [x, y] = stays ? [firstX, firstY] : [secondX, secondY];
    this.coupling = scaled(times(y, conjugate(x)), -1 / Math.abs(determinant(x)));
    this.share *= Math.abs(determinant(x));
    if (stays) this.advance(firstX, secondY, isThick);
    else this.advance(firstY, secondX, isThick);
    if (!stays) this.flips++;
  }

  private passUncoupled(a: Block, d: Block, isThick: boolean): void {
    if (this.coupling !== ZERO)
      this.coupling = scaled(times(times(d, this.coupling), conjugate(a)), 1 / determinant(a));
    this.advance(a, d, isThick);
  }

  private advance(first: Block, second: Block, isThick: boolean): void {
    const x = this.isFlipped ? second : first;
    const y = this.isFlipped ? first : second;
    const { betx, alfx, bety, alfy } = this;
    // TWISS scales both modes by the determinant of the first.
    const scale = 1 / determinant(x);
    this.betx = scale * betaAfter(x, betx, alfx);
    this.alfx = scale * alphaAfter(x, betx, alfx);
    this.mux += phaseAdvance(x, betx, alfx, isThick);
    this.bety = scale * betaAfter(y, bety, alfy);
    this.alfy = scale * alphaAfter(y, bety, alfy);
    this.muy += phaseAdvance(y, bety, alfy, isThick);
  }
}

function dispersionAfter(m: Matrix, row: number, dx: number, dpx: number, dy: number, dpy: number): number {
  return m[row]! * dx + m[row + 1]! * dpx + m[row + 2]! * dy + m[row + 3]! * dpy + m[row + 5]!;
}

export function betaAfter(m: Block, beta: number, alpha: number): number {
  return ((m[0] * beta - m[1] * alpha) ** 2 + m[1] ** 2) / beta;
}

export function alphaAfter(m: Block, beta: number, alpha: number): number {
  return -((m[0] * beta - m[1] * alpha) * (m[2] * beta - m[3] * alpha) + m[1] * m[3]) / beta;
}

/** As in MAD-X, it lies within half a turn, and a thin element that only changes signs advances nothing. */
function phaseAdvance(m: Block, beta: number, alpha: number, isThick: boolean): number {
  const advance = Math.abs(m[1]) > 1e-36 ? Math.atan2(m[1], m[0] * beta - m[1] * alpha) : 0;
  return isThick || Math.abs(advance) < 3.14 ? advance / (2 * Math.PI) : 0;
}
