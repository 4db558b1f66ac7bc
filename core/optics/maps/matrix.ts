/** A 6×6 transfer matrix, row by row. */
export type Matrix = Float64Array;

/** The places of the coordinates in an orbit, and in the rows and columns of a matrix. */
export const X = 0;
export const PX = 1;
export const Y = 2;
export const PY = 3;
export const T = 4;
export const PT = 5;

export const IDENTITY: Matrix = Float64Array.from({ length: 36 }, (_, index) => (index % 7 ? 0 : 1));

/** The identity, apart from entries named as in the books: `[12, length]` sets R12. */
export function matrixOf(...entries: [name: number, value: number][]): Matrix {
  const matrix = IDENTITY.slice();
  for (const entry of entries) matrix[6 * (Math.floor(entry[0] / 10) - 1) + (entry[0] % 10) - 1] = entry[1];
  return matrix;
}

/** Replaces each column of `target`, a matrix or one vector, by `matrix` times it. */
export function transform(matrix: Matrix, target: Float64Array): void {
  const width = target.length === 6 ? 1 : 6;
  for (let column = 0; column < width; column++) {
    const a = target[column]!;
    const b = target[column + width]!;
    const c = target[column + 2 * width]!;
    const d = target[column + 3 * width]!;
    const e = target[column + 4 * width]!;
    const f = target[column + 5 * width]!;
    for (let at = 0, to = column; at < 36; at += 6, to += width) {
      target[to] =
        matrix[at]! * a +
        matrix[at + 1]! * b +
        matrix[at + 2]! * c +
        matrix[at + 3]! * d +
        matrix[at + 4]! * e +
        matrix[at + 5]! * f;
    }
  }
}

/** Solves A·X = B for the first `size` rows and columns of A, leaving X in B. False if A is singular. Overwrites A. */
export function solveInPlace(a: Matrix, b: Float64Array, size: number): boolean {
  const width = b.length === 6 ? 1 : 6;
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let row = column + 1; row < size; row++)
      if (Math.abs(a[6 * row + column]!) > Math.abs(a[6 * best + column]!)) best = row;
    const pivot = a[6 * best + column]!;
    if (pivot === 0) return false;
    swapAndScale(a, 6, column, best, 1 / pivot);
    swapAndScale(b, width, column, best, 1 / pivot);
    for (let row = 0; row < size; row++) {
      const factor = a[6 * row + column]!;
      if (row === column || factor === 0) continue;
      for (let at = column; at < size; at++) a[6 * row + at]! -= factor * a[6 * column + at]!;
      for (let at = 0; at < width; at++) b[width * row + at]! -= factor * b[width * column + at]!;
    }
  }
  return true;
}

function swapAndScale(values: Float64Array, width: number, row: number, other: number, scale: number): void {
  for (let at = 0; at < width; at++) {
    const value = values[width * other + at]!;
    values[width * other + at] = values[width * row + at]!;
    values[width * row + at] = value * scale;
  }
}

/** The v that `turn`·v + `shift` brings back to itself, in the first `size` coordinates. */
export function fixedPoint(turn: Matrix, shift: ArrayLike<number>, size: 4 | 6): Float64Array | undefined {
  const point = Float64Array.from({ length: 6 }, (_, index) => (index < size ? shift[index]! : 0));
  const system = IDENTITY.map((one, index) => one - turn[index]!);
  return solveInPlace(system, point, size) ? point : undefined;
}
