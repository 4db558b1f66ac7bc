// Edwards-Teng optics. The coordinates are g·[[I, R̄], [−R, I]] times those of two uncoupled modes.
import {
  blockOf,
  conjugate,
  determinant,
  isZero,
  minus,
  plus,
  scaled,
  times,
  ZERO,
  type Block,
  type Matrix,
} from "./matrix";

export const FUNCTIONS = ["betx", "alfx", "mux", "bety", "alfy", "muy", "dx", "dpx", "dy", "dpy"] as const;
export const COUPLING = ["r11", "r12", "r21", "r22"] as const;
export type OpticsFunction = (typeof FUNCTIONS)[number];

/** MAD-X calls a mode horizontal until its share of that plane falls below this, and again once it is above. */
const LEAST_SHARE = 0.1;

/** The optics at one place, which can be moved along the beam. Phases are in turns. */
export class State {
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
  /** Whether the mode that started as the horizontal one is now described as the vertical one. */
  isFlipped = false;

  copy(): State {
    // Object.assign takes ten times as long, which shows on a large ring.
    const copy = new State();
    copy.betx = this.betx;
    copy.alfx = this.alfx;
    copy.mux = this.mux;
    copy.bety = this.bety;
    copy.alfy = this.alfy;
    copy.muy = this.muy;
    copy.dx = this.dx;
    copy.dpx = this.dpx;
    copy.dy = this.dy;
    copy.dpy = this.dpy;
    copy.coupling = this.coupling;
    copy.share = this.share;
    copy.isFlipped = this.isFlipped;
    return copy;
  }

  drift(length: number): void {
    if (length === 0) return;
    this.dx += length * this.dpx;
    this.dy += length * this.dpy;
    const block: Block = [1, length, 0, 1];
    this.passUncoupled(block, block, true);
  }

  pass(matrix: Matrix, isThick: boolean): void {
    const { dx, dpx, dy, dpy } = this;
    const dispersion = (at: number): number =>
      matrix[at]! * dx + matrix[at + 1]! * dpx + matrix[at + 2]! * dy + matrix[at + 3]! * dpy + matrix[at + 5]!;
    this.dx = dispersion(0);
    this.dpx = dispersion(6);
    this.dy = dispersion(12);
    this.dpy = dispersion(18);
    const [a, b, c, d] = [blockOf(matrix, 0, 0), blockOf(matrix, 0, 1), blockOf(matrix, 1, 0), blockOf(matrix, 1, 1)];
    if (isZero(b) && isZero(c)) return this.passUncoupled(a, d, isThick);

    // Where each mode ends up, in the horizontal and in the vertical plane.
    const [r, rBar] = [this.coupling, conjugate(this.coupling)];
    const [firstX, firstY] = [minus(a, times(b, r)), minus(c, times(d, r))];
    const [secondX, secondY] = [plus(times(a, rBar), b), plus(times(c, rBar), d)];
    const stays = this.share * determinant(firstX) > (this.isFlipped ? 1 - LEAST_SHARE : LEAST_SHARE);
    const [x, y] = stays ? [firstX, firstY] : [secondX, secondY];
    this.coupling = scaled(times(y, conjugate(x)), -1 / determinant(x));
    this.share *= Math.abs(determinant(x));
    if (stays) this.advance(firstX, secondY, isThick);
    else this.advance(firstY, secondX, isThick);
    this.isFlipped = this.isFlipped === stays;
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
    this.betx = betaAfter(x, betx, alfx);
    this.alfx = alphaAfter(x, betx, alfx);
    this.mux += phaseAdvance(x, betx, alfx, isThick);
    this.bety = betaAfter(y, bety, alfy);
    this.alfy = alphaAfter(y, bety, alfy);
    this.muy += phaseAdvance(y, bety, alfy, isThick);
  }
}

function betaAfter(m: Block, beta: number, alpha: number): number {
  return ((m[0] * beta - m[1] * alpha) ** 2 + m[1] ** 2) / (beta * determinant(m));
}

function alphaAfter(m: Block, beta: number, alpha: number): number {
  return -((m[0] * beta - m[1] * alpha) * (m[2] * beta - m[3] * alpha) + m[1] * m[3]) / (beta * determinant(m));
}

/** As in MAD-X, it lies within half a turn, and a thin element that only changes signs advances nothing. */
function phaseAdvance(m: Block, beta: number, alpha: number, isThick: boolean): number {
  const advance = Math.abs(m[1]) > 1e-36 ? Math.atan2(m[1], m[0] * beta - m[1] * alpha) : 0;
  return isThick || Math.abs(advance) < 3.14 ? advance / (2 * Math.PI) : 0;
}
