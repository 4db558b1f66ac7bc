import type { BeamlineElement, Bend } from "./input/elements";
import { focusing } from "./maps/focusing";
import { integrate } from "./maps/quadrature";

export const INTEGRALS = ["synch_1", "synch_2", "synch_3", "synch_4", "synch_5", "synch_6", "synch_8"] as const;
export type RadiationIntegrals = Record<(typeof INTEGRALS)[number], number>;

/** The horizontal optics at an element's entrance. The dispersion is with respect to Δp/p. */
export interface Entrance {
  beta: number;
  alpha: number;
  d: number;
  dp: number;
}

/** As in MAD-X, they take every magnet for an upright one without errors, and thin ones do not count. */
export function addRadiationIntegrals(sums: RadiationIntegrals, element: BeamlineElement, entrance: Entrance): void {
  if (element.length === 0) return;
  if (element.kind === "quadrupole") addGradient(sums, element.normal * (1 + element.ktap), element.length, entrance);
  if (element.kind !== "bend") return;
  addGradient(sums, element.k1 * (1 + element.ktap), element.length, entrance);
  addBend(sums, element, entrance);
}

function addBend(sums: RadiationIntegrals, bend: Bend, { beta, d, ...outside }: Entrance): void {
  const { writtenLength: length, angle } = bend;
  const h = (angle * (1 + bend.ktap)) / length;
  if (h === 0) return;
  const wedge = bend.isRectangular ? angle / 2 : 0;
  const [tanIn, tanOut] = [Math.tan(bend.e1 + wedge), Math.tan(bend.e2 + wedge)];
  const [alpha, dp] = [outside.alpha - beta * h * tanIn, outside.dp + d * h * tanIn];
  // This belongs in the fourth integral. MAD-X also lets the dispersion follow it, in the place of h² + k1.
  const k = h * h + 2 * bend.k1 * (1 + bend.ktap);
  const dispersionAt = (s: number): number => {
    const wave = focusing(k, s);
    return d * wave.c + dp * wave.s + h * wave.d;
  };
  let [dispersion, invariant] = [0, 0];
  integrate(length, k, (s, weight) => {
    const wave = focusing(k, s);
    // The dispersion that the bend has made so far, traced back to the entrance.
    const [x, px] = [d - h * wave.d, dp + h * wave.s];
    dispersion += weight * dispersionAt(s);
    invariant += (weight * (x * x + (alpha * x + beta * px) ** 2)) / beta;
  });
  sums.synch_1 += h * dispersion;
  sums.synch_2 += h * h * length;
  sums.synch_3 += Math.abs(h) ** 3 * length;
  sums.synch_4 += h * k * dispersion - h * h * (d * tanIn + dispersionAt(length) * tanOut);
  sums.synch_5 += Math.abs(h) ** 3 * invariant;
}

function addGradient(sums: RadiationIntegrals, k1: number, length: number, { beta, alpha, d, dp }: Entrance): void {
  if (k1 === 0) return;
  integrate(length, k1, (at, weight) => {
    const { c, s } = focusing(k1, at);
    sums.synch_6 += (weight * k1 * k1 * ((c * beta - s * alpha) ** 2 + s * s)) / beta;
  });
  const { c, s } = focusing(k1, length);
  sums.synch_8 += length * ((k1 * (d + c * d + s * dp)) / 2) ** 2;
}
