import type { Matrix } from "./matrix";

/** A 2×2 block, row by row. */
export type Block = readonly [number, number, number, number];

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
