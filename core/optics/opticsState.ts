// Edwards-Teng optics. The coordinates are g·[[I, R̄], [−R, I]] times those of two uncoupled modes.
import { blockOf, conjugate, determinant, minus, plus, scaled, times, ZERO, type Block } from "./maps/blocks";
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
    if (couples(matrix)) return this.passCoupled(matrix, isThick);
    if (this.coupling !== ZERO) this.coupling = couplingAfter(matrix, this.coupling);
    if (this.isFlipped) this.advance(matrix, VERTICAL, HORIZONTAL, isThick);
    else this.advance(matrix, HORIZONTAL, VERTICAL, isThick);
  }

  private passCoupled(matrix: Matrix, isThick: boolean): void {
    const a = blockOf(matrix, 0, 0);
    const b = blockOf(matrix, 0, 1);
    const c = blockOf(matrix, 1, 0);
    const d = blockOf(matrix, 1, 1);
    // Where each mode ends up, in the horizontal and in the vertical plane.
    const r = this.coupling;
    const rBar = conjugate(r);
    const firstX = minus(a, times(b, r));
    const stays = this.share * determinant(firstX) > (this.isFlipped ? 1 - LEAST_SHARE : LEAST_SHARE);
    const firstY = minus(c, times(d, r));
    const secondY = plus(times(c, rBar), d);
    const x = stays ? firstX : plus(times(a, rBar), b);
    this.coupling = scaled(times(stays ? firstY : secondY, conjugate(x)), -1 / Math.abs(determinant(x)));
    this.share *= Math.abs(determinant(x));
    if (!stays) this.flips++;
    setBlock(modes, HORIZONTAL, x);
    setBlock(modes, VERTICAL, stays ? secondY : firstY);
    if (this.isFlipped) this.advance(modes, VERTICAL, HORIZONTAL, isThick);
    else this.advance(modes, HORIZONTAL, VERTICAL, isThick);
  }

  /** `x` and `y` are where the blocks of the two modes start in `m`. */
  private advance(m: Matrix, x: number, y: number, isThick: boolean): void {
    const { betx, alfx, bety, alfy } = this;
    // TWISS scales both modes by the determinant of the first.
    const scale = 1 / (m[x]! * m[x + 7]! - m[x + 1]! * m[x + 6]!);
    this.betx = scale * betaAfter(m[x]!, m[x + 1]!, betx, alfx);
    this.alfx = scale * alphaAfter(m[x]!, m[x + 1]!, m[x + 6]!, m[x + 7]!, betx, alfx);
    this.mux += phaseAdvance(m[x]!, m[x + 1]!, betx, alfx, isThick);
    this.bety = scale * betaAfter(m[y]!, m[y + 1]!, bety, alfy);
    this.alfy = scale * alphaAfter(m[y]!, m[y + 1]!, m[y + 6]!, m[y + 7]!, bety, alfy);
    this.muy += phaseAdvance(m[y]!, m[y + 1]!, bety, alfy, isThick);
  }
}

/** Where each plane's block starts in a matrix. */
const HORIZONTAL = 0;
const VERTICAL = 14;
const modes = new Float64Array(36);

function setBlock(m: Matrix, at: number, block: Block): void {
  m[at] = block[0];
  m[at + 1] = block[1];
  m[at + 6] = block[2];
  m[at + 7] = block[3];
}

function couples(m: Matrix): boolean {
  const fromY = m[2] !== 0 || m[3] !== 0 || m[8] !== 0 || m[9] !== 0;
  return fromY || m[12] !== 0 || m[13] !== 0 || m[18] !== 0 || m[19] !== 0;
}

/** Behind an element that does not couple the planes. */
function couplingAfter(m: Matrix, coupling: Block): Block {
  const x = blockOf(m, 0, 0);
  return scaled(times(times(blockOf(m, 1, 1), coupling), conjugate(x)), 1 / determinant(x));
}

function dispersionAfter(m: Matrix, row: number, dx: number, dpx: number, dy: number, dpy: number): number {
  return m[row]! * dx + m[row + 1]! * dpx + m[row + 2]! * dy + m[row + 3]! * dpy + m[row + 5]!;
}

export function betaAfter(m11: number, m12: number, beta: number, alpha: number): number {
  const along = m11 * beta - m12 * alpha;
  return (along * along + m12 * m12) / beta;
}

export function alphaAfter(m11: number, m12: number, m21: number, m22: number, beta: number, alpha: number): number {
  return -((m11 * beta - m12 * alpha) * (m21 * beta - m22 * alpha) + m12 * m22) / beta;
}

/** As in MAD-X, it lies within half a turn, and a thin element that only changes signs advances nothing. */
function phaseAdvance(m11: number, m12: number, beta: number, alpha: number, isThick: boolean): number {
  const advance = Math.abs(m12) > 1e-36 ? Math.atan2(m12, m11 * beta - m12 * alpha) : 0;
  return isThick || Math.abs(advance) < 3.14 ? advance / (2 * Math.PI) : 0;
}
