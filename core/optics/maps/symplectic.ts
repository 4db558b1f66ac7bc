import { IDENTITY, solveInPlace, type Matrix } from "./matrix";

/** Below this, the correction would be lost in rounding. */
const ROUNDING = 2e-14;

const [sum, difference] = [new Float64Array(36), new Float64Array(36)];

/** How far it is from keeping the Poisson brackets. */
export function symplecticError(m: Matrix): number {
  let worst = 0;
  for (let a = 0; a < 5; a++) {
    for (let b = a + 1; b < 6; b++) {
      const bracket =
        m[a]! * m[6 + b]! -
        m[6 + a]! * m[b]! +
        (m[12 + a]! * m[18 + b]! - m[18 + a]! * m[12 + b]!) +
        (m[24 + a]! * m[30 + b]! - m[30 + a]! * m[24 + b]!);
      const error = Math.abs(a % 2 === 0 && b === a + 1 ? bracket - 1 : bracket);
      if (error > worst) worst = error;
    }
  }
  return worst;
}

/**
 * Healy's method, which TWISS uses. The Cayley transform of a symplectic matrix is J times a symmetric one,
 * so the part that is not symmetric is dropped before transforming back.
 */
export function makeSymplectic(matrix: Matrix): void {
  if (symplecticError(matrix) < ROUNDING || !cayleyTransform(matrix)) return;
  const v = difference;
  for (let row = 0; row < 6; row++) {
    for (let column = 0; column < 6; column++) {
      const at = 6 * row + column;
      const mirror = 6 * (column ^ 1) + (row ^ 1);
      if (mirror < at) continue;
      const sign = (row + column) % 2 ? 1 : -1;
      v[at] = (v[at]! + sign * v[mirror]!) / 2;
      v[mirror] = sign * v[at];
    }
  }
  if (cayleyTransform(v)) matrix.set(difference);
}

/** Leaves (I + M)⁻¹(I − M) in `difference`. It is its own inverse. */
function cayleyTransform(matrix: Matrix): boolean {
  for (let at = 0; at < 36; at++) {
    sum[at] = IDENTITY[at]! + matrix[at]!;
    difference[at] = IDENTITY[at]! - matrix[at]!;
  }
  return solveInPlace(sum, difference, 6);
}
