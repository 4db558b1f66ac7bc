// The linear least-squares problem of one iteration. Only JᵀJ is kept, since a response matrix can have a million entries.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { dot, peak } from "./vectors";

/** A column of a Jacobian. With `rows`, it is zero in all others. */
export interface JacobianColumn {
  values: Float64Array;
  rows?: Int32Array;
}

interface Mode {
  value: number;
  vector: number[];
}

/** Of eigenvalues, which are the squares of the singular values. Below it there is only rounding. */
const NEGLIGIBLE = 1e-13;
/** Makes a dropped direction too costly to move in, where bounds keep it from simply being left out. */
const STIFF = 1e4;

export function project({ values, rows }: JacobianColumn, vector: Float64Array): number {
  return rows ? values.reduce((sum, value, index) => sum + value * vector[rows[index]!]!, 0) : dot(values, vector);
}

function modesOf(matrix: number[][]): Mode[] {
  if (!matrix.length) return [];
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(matrix), {
    assumeSymmetric: true,
  });
  const modes = realEigenvalues.map((value, index) => ({ value, vector: eigenvectorMatrix.getColumn(index) }));
  return modes.sort((a, b) => b.value - a.value);
}

function significant(modes: Mode[]): Mode[] {
  return modes.filter(({ value }) => value > NEGLIGIBLE * modes[0]!.value);
}

function descend(modes: Mode[], gradient: number[], damping = 0): number[] {
  const weights = modes.map(({ value, vector }) => dot(vector, gradient) / (value + damping));
  return gradient.map((_, row) => -modes.reduce((sum, { vector }, index) => sum + weights[index]! * vector[row]!, 0));
}

/** JᵀJ + weight·1, with the columns scaled to length 1 so that the parameters' units do not matter. */
export class NormalEquations {
  private readonly kept: Mode[];
  private readonly dropped: Mode[];

  private constructor(
    private readonly matrix: number[][],
    readonly scales: number[],
    drop: number,
  ) {
    const modes = modesOf(matrix);
    this.kept = significant(modes.slice(0, modes.length - drop));
    this.dropped = modes.slice(modes.length - drop);
  }

  static *of<Wait>(
    columns: JacobianColumn[],
    rowCount: number,
    { weight, drop, pause }: { weight: number; drop: number; pause?: () => Wait },
  ): Generator<Wait, NormalEquations> {
    const matrix = columns.map(() => new Array<number>(columns.length));
    for (const [row, { values, rows }] of columns.entries()) {
      const dense = rows ? new Float64Array(rowCount) : values;
      rows?.forEach((at, index) => (dense[at] = values[index]!));
      for (let other = row; other < columns.length; other++) {
        matrix[row]![other] = matrix[other]![row] = project(columns[other]!, dense) + (other === row ? weight : 0);
      }
      if (pause) yield pause();
    }
    const scales = matrix.map((line, row) => Math.sqrt(line[row]!) || 1);
    const scaled = matrix.map((line, row) => line.map((value, column) => value / scales[row]! / scales[column]!));
    return new NormalEquations(scaled, scales, drop);
  }

  /** How many combinations of the parameters the data fix. */
  get rank(): number {
    return this.kept.length;
  }

  /** The smallest singular value over the largest. */
  get conditioning(): number {
    return this.rank < this.scales.length ? 0 : Math.sqrt((this.kept.at(-1)?.value ?? 1) / (this.kept[0]?.value ?? 1));
  }

  /** The diagonal of the inverse. */
  variances(): number[] {
    return this.scales.map(
      (scale, row) => this.kept.reduce((sum, { value, vector }) => sum + vector[row]! ** 2 / value, 0) / scale ** 2,
    );
  }

  /** By how much the step lowers the cost, if the problem is linear. */
  gain(gradient: number[], step: number[]): number {
    const scaled = step.map((value, row) => value * this.scales[row]!);
    return (
      -dot(gradient, step) -
      dot(
        scaled,
        this.matrix.map((line) => dot(line, scaled)),
      ) /
        2
    );
  }

  /** The best step that is nowhere below `lowest`, which must not be positive. */
  step(gradient: number[], damping: number, lowest: number[]): number[] {
    const scaledGradient = gradient.map((value, row) => value / this.scales[row]!);
    const limits = lowest.map((value, row) => value * this.scales[row]!);
    let step = descend(this.kept, scaledGradient, damping);
    if (step.some((value, row) => value < limits[row]!)) step = this.boundedStep(scaledGradient, damping, limits);
    return step.map((value, row) => (value <= limits[row]! ? lowest[row]! : value / this.scales[row]!));
  }

  /** Lawson and Hanson's active set: solve for the free ones, stop at the first bound, free what pulls away from its own. */
  private boundedStep(gradient: number[], damping: number, limits: number[]): number[] {
    const matrix = this.matrix.map((line, row) =>
      line.map((value, column) =>
        this.dropped.reduce(
          (sum, { vector }) => sum + STIFF * vector[row]! * vector[column]!,
          value + (row === column ? damping : 0),
        ),
      ),
    );
    let step = gradient.map(() => 0);
    const isHeld = limits.map((limit) => limit === 0);
    const slopes = (): number[] => matrix.map((line, row) => gradient[row]! + dot(line, step));
    for (let round = 0; round < 10 * gradient.length; round++) {
      const free = [...isHeld.keys()].filter((row) => !isHeld[row]);
      const among = (values: number[]): number[] => free.map((row) => values[row]!);
      const move = descend(significant(modesOf(free.map((row) => among(matrix[row]!)))), among(slopes()));
      const room = free.map((row, index) => (move[index]! < 0 ? (limits[row]! - step[row]!) / move[index]! : Infinity));
      const share = Math.min(1, ...room);
      free.forEach((row, index) => {
        isHeld[row] = room[index] === share;
        step[row]! += share * move[index]!;
      });
      step = step.map((value, row) => (isHeld[row] ? limits[row]! : value));
      if (share < 1) continue;
      const pulls = slopes().map((slope, row) => (isHeld[row] ? -slope : 0));
      const strongest = Math.max(...pulls);
      if (strongest <= 1e-12 * peak(gradient)) break;
      isHeld[pulls.indexOf(strongest)] = false;
    }
    return step;
  }
}
