import { IDENTITY, PT, PX, PY, T, transform, X, Y, type Matrix } from "./matrix";

/** What an element, or a part of one, does to the beam. Orbit, optics and chromaticity all come from it. */
export type ElementMap = (tracker: Tracker) => void;

/** How the time and the RF of a ring follow from its beam and its `deltap`. */
export interface Timing {
  /** What T gains in a metre, so that a particle with that `deltap` stays in step with the cavities. */
  shiftPerMetre: number;
  /** In MHz. */
  revolutionFrequency: number;
}

export type TurnEnd = Pick<Tracker, "orbit" | "matrix" | "isLost">;

/** In any coordinate. */
const LARGEST_ORBIT = 10;

const product = new Float64Array(36);

/** Carries an orbit along the beamline, with the transfer matrix about it, and if asked that matrix's derivative. */
export class Tracker {
  readonly orbit = new Float64Array(6);
  /** From the place of the last `restart`. */
  readonly matrix: Matrix = IDENTITY.slice();
  /** Whether `direction` and `derivative` are carried along, which is all that second-order terms are needed for. */
  hasDirection = false;
  /** A small change of the orbit, such as the dispersion. */
  readonly direction = new Float64Array(6);
  /** Of `matrix`, along `direction`. */
  readonly derivative: Matrix = new Float64Array(36);
  /** The orbit is put back on the axis after each step, to get the matrix of the design. */
  staysOnAxis = false;
  /** The matrix of the step between `beginStep` and `endStep`, and its derivative. */
  readonly step: Matrix = new Float64Array(36);
  readonly stepDerivative: Matrix = new Float64Array(36);
  /** Whether `checkOrbit` has found the orbit where TWISS gives up. */
  isLost = false;
  private isAtStart = true;

  constructor(
    readonly timing: Timing,
    orbit?: ArrayLike<number>,
  ) {
    if (orbit) this.orbit.set(orbit);
  }

  restart(): void {
    this.matrix.set(IDENTITY);
    if (this.hasDirection) this.derivative.fill(0);
    this.isAtStart = true;
  }

  checkOrbit(): void {
    for (let at = 0; at < 6; at++) if (!(Math.abs(this.orbit[at]!) < LARGEST_ORBIT)) this.isLost = true;
  }

  follow(direction: ArrayLike<number>): void {
    this.direction.set(direction);
    this.hasDirection = true;
  }

  beginStep(matrix = IDENTITY): Matrix {
    this.step.set(matrix);
    if (this.hasDirection) this.stepDerivative.fill(0);
    return this.step;
  }

  endStep(): void {
    const { step, matrix, derivative } = this;
    if (this.hasDirection) {
      transform(step, this.direction);
      if (this.isAtStart) derivative.set(this.stepDerivative);
      else {
        product.set(matrix);
        transform(this.stepDerivative, product);
        transform(step, derivative);
        for (let at = 0; at < 36; at++) derivative[at]! += product[at]!;
      }
    }
    if (this.isAtStart) matrix.set(step);
    else transform(step, matrix);
    this.isAtStart = false;
    if (this.staysOnAxis) this.orbit.fill(0);
  }

  /** For a misalignment, which TWISS applies to the matrix but not to the second-order terms gathered so far. */
  changeAxes(change: Matrix): void {
    transform(change, this.matrix);
    if (this.hasDirection) transform(change, this.direction);
    this.isAtStart = false;
    if (this.staysOnAxis) this.orbit.fill(0);
  }

  /**
   * A drift to second order. Most rows are drifts, so this does by hand what a step would.
   * `slip` is 1/(βγ)², the gain in T for a unit of PT and of length.
   */
  drift(length: number, beta: number, slip: number): void {
    const { orbit, matrix, direction, derivative } = this;
    const px = orbit[PX]!;
    const py = orbit[PY]!;
    const pt = orbit[PT]!;
    const scale = -length / beta;
    const r12 = length + scale * pt;
    const r16 = scale * px;
    const r36 = scale * py;
    const r56 = slip * (length + 3 * scale * pt);
    if (this.hasDirection) {
      const dpx = direction[PX]!;
      const dpy = direction[PY]!;
      const dpt = direction[PT]!;
      addDrift(derivative, derivative, r12, r16, r36, r56);
      addDrift(derivative, matrix, scale * dpt, scale * dpx, scale * dpy, 3 * slip * scale * dpt);
      direction[X]! += r12 * dpx + r16 * dpt;
      direction[Y]! += r12 * dpy + r36 * dpt;
      direction[T]! += r16 * dpx + r36 * dpy + r56 * dpt;
    }
    addDrift(matrix, matrix, r12, r16, r36, r56);
    this.isAtStart = false;
    if (this.staysOnAxis) return void orbit.fill(0);
    orbit[X]! += r12 * px;
    orbit[Y]! += r12 * py;
    orbit[T]! += length * this.timing.shiftPerMetre + (r16 * px + r36 * py + (r56 + slip * length) * pt) / 2;
  }
}

/** Adds what the momenta of `source` give to the positions of `target`. */
function addDrift(target: Matrix, source: Matrix, r12: number, r16: number, r36: number, r56: number): void {
  for (let column = 0; column < 6; column++) {
    const px = source[6 + column]!;
    const py = source[18 + column]!;
    const pt = source[30 + column]!;
    target[column]! += r12 * px + r16 * pt;
    target[12 + column]! += r12 * py + r36 * pt;
    target[24 + column]! += r16 * px + r36 * py + r56 * pt;
  }
}

/** One after the other. */
export function inTurn(...maps: (ElementMap | undefined)[]): ElementMap | undefined {
  const present = maps.filter((map) => map !== undefined);
  if (present.length < 2) return present[0];
  return (tracker) => {
    for (const map of present) map(tracker);
  };
}
