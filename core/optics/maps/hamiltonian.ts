// The second-order map of a magnet's body, from its Hamiltonian H = H₂ + H₃.
// If R(s) solves H₂, the map is R(L)·(z + J∇F), where F is the integral of H₃(R(s)·z) over the length.
import type { ReferenceParticle } from "../input/twissInput";
import { PT, PX, PY, transform, type Matrix } from "./matrix";
import { integrate } from "./quadrature";
import { TaylorMap } from "./taylorMap";

/** A seventh variable that is always 1. Through it, an error of the dipole field counts as small as the orbit. */
export const ONE = 6;

export type CubicTerm = [coefficient: number, first: number, second: number, third: number];

export interface Body {
  /** The solution of H₂ from the entrance to `s`. */
  linear(s: number): { matrix: Matrix; constant?: Float64Array };
  cubic: CubicTerm[];
  /** The largest focusing strength, in 1/m². */
  strength: number;
}

/** The third-order part of the kinetic energy: a particle with more energy turns less for the same momenta. */
export function chromaticTerms({ beta, gamma }: ReferenceParticle): CubicTerm[] {
  return [
    [-0.5 / beta, PT, PX, PX],
    [-0.5 / beta, PT, PY, PY],
    [-0.5 / beta / (beta * gamma) ** 2, PT, PT, PT],
  ];
}

const rows = new Float64Array(49);
const integral = new Float64Array(343);
const column = new Float64Array(6);

export function bodyMap(length: number, body: Body): TaylorMap {
  integral.fill(0);
  integrate(length, body.strength, (s, weight) => {
    const { matrix, constant } = body.linear(s);
    for (let row = 0; row < 6; row++) {
      for (let at = 0; at < 6; at++) rows[7 * row + at] = matrix[6 * row + at]!;
      rows[7 * row + ONE] = constant ? constant[row]! : 0;
    }
    rows[7 * ONE + ONE] = 1;
    for (const term of body.cubic) if (term[0] !== 0) addProduct(weight * term[0], term[1], term[2], term[3]);
  });

  const { matrix, constant } = body.linear(length);
  const map = new TaylorMap(matrix.slice(), constant);
  for (let j = 0; j < 7; j++) {
    for (let k = j; k < 7; k++) {
      if (!takeGradient(j, k)) continue;
      transform(matrix, column);
      for (let i = 0; i < 6; i++) {
        if (k !== ONE) map.second[36 * i + 6 * j + k] = map.second[36 * i + 6 * k + j] = column[i]!;
        else if (j !== ONE) map.matrix[6 * i + j]! += 2 * column[i]!;
        else map.constant[i]! += column[i]!;
      }
    }
  }
  return map;
}

function addProduct(factor: number, first: number, second: number, third: number): void {
  for (let a = 0; a < 7; a++) {
    const one = factor * rows[7 * first + a]!;
    if (one === 0) continue;
    for (let b = 0; b < 7; b++) {
      const two = one * rows[7 * second + b]!;
      if (two !== 0) for (let c = 0; c < 7; c++) integral[49 * a + 7 * b + c]! += two * rows[7 * third + c]!;
    }
  }
}

/** Leaves in `column` the coefficient of zⱼ·zₖ in J∇F. False if it is zero. */
function takeGradient(j: number, k: number): boolean {
  let isNonZero = false;
  for (let i = 0; i < 6; i++) {
    const sum =
      integral[49 * i + 7 * j + k]! +
      integral[49 * i + 7 * k + j]! +
      integral[49 * j + 7 * i + k]! +
      integral[49 * k + 7 * i + j]! +
      integral[49 * j + 7 * k + i]! +
      integral[49 * k + 7 * j + i]!;
    column[i ^ 1] = i % 2 ? sum / 2 : -sum / 2;
    isNonZero ||= sum !== 0;
  }
  return isNonZero;
}
