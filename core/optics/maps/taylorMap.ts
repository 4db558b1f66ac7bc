import { matrixOf, T, transform, type Matrix } from "./matrix";
import { makeSymplectic } from "./symplectic";
import type { ElementMap } from "./tracker";

/** A map to second order about the axis, as TWISS has it for thick magnets: zᵢ → Kᵢ + Rᵢⱼ·zⱼ + Tᵢⱼₖ·zⱼ·zₖ. */
export class TaylorMap {
  constructor(
    readonly matrix: Matrix = matrixOf(),
    readonly constant: Float64Array = new Float64Array(6),
    readonly second: Float64Array = new Float64Array(216),
  ) {}

  /** Sets terms named as in the books: `[126, value]` sets T126 and T162. */
  withTerms(...terms: [name: number, value: number][]): this {
    for (const [name, value] of terms) {
      const [i, j, k] = [Math.floor(name / 100) - 1, (Math.floor(name / 10) % 10) - 1, (name % 10) - 1];
      this.second[36 * i + 6 * j + k] = this.second[36 * i + 6 * k + j] = value;
    }
    return this;
  }

  /** This map and then `next`, cut at second order. */
  followedBy(next: TaylorMap): TaylorMap {
    const { constant, matrix, second } = this;
    const result = new TaylorMap(matrix.slice(), next.constant.slice());
    // The matrix of `next` about the point where this map puts the axis.
    const outer = next.matrix.slice();
    for (let index = 0; index < 216; index++) {
      const value = next.second[index]!;
      if (value === 0) continue;
      const [i, j, k] = [Math.floor(index / 36), Math.floor(index / 6) % 6, index % 6];
      outer[6 * i + j]! += 2 * value * constant[k]!;
      for (let a = 0; a < 6; a++) {
        const factor = value * matrix[6 * j + a]!;
        if (factor !== 0) for (let b = 0; b < 6; b++) result.second[36 * i + 6 * a + b]! += factor * matrix[6 * k + b]!;
      }
    }
    for (let index = 0; index < 36; index++) {
      const [i, j, factor] = [Math.floor(index / 6), index % 6, outer[index]!];
      result.constant[i]! += ((next.matrix[index]! + factor) / 2) * constant[j]!;
      if (factor !== 0) for (let at = 0; at < 36; at++) result.second[36 * i + at]! += factor * second[36 * j + at]!;
    }
    transform(outer, result.matrix);
    return result;
  }

  /** The same magnet, turned about the beam's axis. */
  tilted(tilt: number): TaylorMap {
    return tilt === 0 ? this : roll(tilt).followedBy(this).followedBy(roll(-tilt));
  }

  /** `length` is that over which T follows the ring's timing. */
  asElementMap(length: number, makesSymplectic: boolean): ElementMap {
    const { constant, matrix, second } = this;
    const [places, values]: [number[], number[]] = [[], []];
    for (let index = 0; index < 216; index++) {
      if (second[index] === 0) continue;
      places.push(Math.floor(index / 6), index % 6);
      values.push(2 * second[index]!);
    }
    const onAxis = matrix.slice();
    if (makesSymplectic) makeSymplectic(onAxis);
    return (tracker) => {
      const { orbit } = tracker;
      if (isZero(orbit)) {
        tracker.beginStep(tracker.staysOnAxis ? matrix : onAxis);
        orbit.set(constant);
      } else {
        const step = tracker.beginStep(matrix);
        addTerms(step, places, values, orbit);
        // Half-way between the matrices on the axis and on the orbit lies the one that moves the orbit.
        for (let at = 0; at < 36; at++) halfWay[at] = (matrix[at]! + step[at]!) / 2;
        transform(halfWay, orbit);
        for (let at = 0; at < 6; at++) orbit[at]! += constant[at]!;
        if (makesSymplectic) makeSymplectic(step);
      }
      orbit[T]! += length * tracker.timing.shiftPerMetre;
      if (tracker.hasDirection) addTerms(tracker.stepDerivative, places, values, tracker.direction);
      tracker.endStep();
    };
  }
}

const halfWay = new Float64Array(36);

function isZero(z: Float64Array): boolean {
  return z[0] === 0 && z[1] === 0 && z[2] === 0 && z[3] === 0 && z[4] === 0 && z[5] === 0;
}

function addTerms(target: Matrix, places: number[], values: number[], vector: Float64Array): void {
  for (let term = 0; term < values.length; term++)
    target[places[2 * term]!]! += values[term]! * vector[places[2 * term + 1]!]!;
}

/** Turns the axes about the beam. */
export function roll(angle: number): TaylorMap {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return new TaylorMap(matrixOf([11, c], [13, s], [22, c], [24, s], [31, -s], [33, c], [42, -s], [44, c]));
}
