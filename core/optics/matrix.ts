/** A 6×6 transfer matrix, row by row, on (x, px, y, py, t, pt). */
export type Matrix = number[];

/** A 2×2 block, row by row. */
export type Block = readonly [number, number, number, number];

// The halves keep V8 from storing small integers, which it would have to convert on the first fraction.
const IDENTITY: Matrix = Array.from({ length: 36 }, () => 0.5).map((_, index) => (index % 7 ? 0 : 1));

/** The identity, apart from entries named as in the books: `[12, length]` sets R12. */
export function matrixOf(...entries: [name: number, value: number][]): Matrix {
  const matrix = IDENTITY.slice();
  for (const [name, value] of entries) matrix[indexOf(name)] = value;
  return matrix;
}

export function indexOf(name: number): number {
  return 6 * (Math.floor(name / 10) - 1) + (name % 10) - 1;
}

/** `first`, then `second`. */
export function followedBy(first: Matrix, second: Matrix): Matrix {
  const product = IDENTITY.slice();
  for (let row = 0; row < 36; row += 6) {
    for (let column = 0; column < 6; column++) {
      let sum = 0;
      for (let inner = 0; inner < 6; inner++) sum += second[row + inner]! * first[6 * inner + column]!;
      product[row + column] = sum;
    }
  }
  return product;
}

/** How far it is from keeping the Poisson brackets of the first 4 or of all 6 coordinates. */
export function symplecticError(matrix: Matrix, size: 4 | 6): number {
  let worst = 0;
  for (let a = 0; a < size; a++) {
    for (let b = a + 1; b < size; b++) {
      let bracket = a % 2 === 0 && b === a + 1 ? -1 : 0;
      for (let q = 0; q < 6 * size; q += 12)
        bracket += matrix[q + a]! * matrix[q + 6 + b]! - matrix[q + 6 + a]! * matrix[q + b]!;
      worst = Math.max(worst, Math.abs(bracket));
    }
  }
  return worst;
}

/** What plane `from` gives to plane `to`; 0 is horizontal and 1 vertical. */
export function blockOf(matrix: Matrix, to: 0 | 1, from: 0 | 1): Block {
  const at = 12 * to + 2 * from;
  return [matrix[at]!, matrix[at + 1]!, matrix[at + 6]!, matrix[at + 7]!];
}

export const ZERO: Block = [0, 0, 0, 0];

export const isZero = (a: Block): boolean => a[0] === 0 && a[1] === 0 && a[2] === 0 && a[3] === 0;
export const determinant = (a: Block): number => a[0] * a[3] - a[1] * a[2];
export const trace = (a: Block): number => a[0] + a[3];
/** The symplectic conjugate: the inverse times the determinant. */
export const conjugate = (a: Block): Block => [a[3], -a[1], -a[2], a[0]];
export const scaled = (a: Block, by: number): Block => [a[0] * by, a[1] * by, a[2] * by, a[3] * by];
export const plus = (a: Block, b: Block): Block => [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]];
export const minus = (a: Block, b: Block): Block => [a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]];
export const times = (a: Block, b: Block): Block => [
  a[0] * b[0] + a[1] * b[2],
  a[0] * b[1] + a[1] * b[3],
  a[2] * b[0] + a[3] * b[2],
  a[2] * b[1] + a[3] * b[3],
];
