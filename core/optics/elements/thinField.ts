import { PX, PY, X, Y } from "../maps/matrix";
import type { Tracker } from "../maps/tracker";

/** The integrated field of a thin lens, By + i·Bx = Σ (normalₙ + i·skewₙ)·(x + i·y)ⁿ/n!. */
export class ThinField {
  /** The real and the imaginary part of what was last evaluated. */
  real = NaN;
  imaginary = NaN;
  private readonly normal: number[] = [];
  private readonly skew: number[] = [];

  /** A 2(n+1)-pole's field turns n+1 times as fast as the magnet. */
  add(order: number, normal: number, skew: number, tilt: number): void {
    if (normal === 0 && skew === 0) return;
    while (this.normal.length <= order) {
      this.normal.push(0);
      this.skew.push(0);
    }
    const [c, s] = [Math.cos((order + 1) * tilt), Math.sin((order + 1) * tilt)];
    this.normal[order]! += normal * c + skew * s;
    this.skew[order]! += skew * c - normal * s;
  }

  get isZero(): boolean {
    return this.normal.length === 0;
  }

  /** The field, or one of its derivatives, at the orbit. */
  evaluate(orbit: Float64Array, derivative: number): void {
    const x = orbit[X]!;
    const y = orbit[Y]!;
    let real = 0;
    let imaginary = 0;
    for (let order = this.normal.length - 1; order >= derivative; order--) {
      const divisor = order + 1 - derivative;
      const next = (real * x - imaginary * y) / divisor + this.normal[order]!;
      imaginary = (real * y + imaginary * x) / divisor + this.skew[order]!;
      real = next;
    }
    this.real = real;
    this.imaginary = imaginary;
  }

  /** Kicks the orbit, and begins a step that the caller may add to and must end. */
  beginKick(tracker: Tracker): void {
    const { orbit, direction, stepDerivative } = tracker;
    const step = tracker.beginStep();
    this.evaluate(orbit, 1);
    setGradient(step, this.real, this.imaginary);
    if (tracker.hasDirection) {
      this.evaluate(orbit, 2);
      const [dx, dy] = [direction[X]!, direction[Y]!];
      setGradient(stepDerivative, this.real * dx - this.imaginary * dy, this.real * dy + this.imaginary * dx);
    }
    this.evaluate(orbit, 0);
    orbit[PX]! -= this.real;
    orbit[PY]! += this.imaginary;
  }
}

function setGradient(matrix: Float64Array, normal: number, skew: number): void {
  matrix[6 * PX + X] = -normal;
  matrix[6 * PY + Y] = normal;
  matrix[6 * PX + Y] = matrix[6 * PY + X] = skew;
}
