// First-order maps about the design orbit. The sixth coordinate is PT = ΔE/pc, so δ = PT/β.
import type { Reference } from "../beamline/reference";
import { followedBy, matrixOf, type Matrix } from "../../optics/matrix";

type Speed = Pick<Reference, "beta" | "gamma">;

/** For u″ + k·u = 0: the cosine-like and sine-like solutions, and the first two integrals of the latter. */
function trajectories(k: number, length: number): [c: number, s: number, d: number, j: number] {
  const z = k * length * length;
  if (Math.abs(z) < 1e-2) {
    // The closed forms cancel here.
    const d = (1 - (z / 12) * (1 - (z / 30) * (1 - (z / 56) * (1 - z / 90)))) / 2;
    const j = (1 - (z / 20) * (1 - (z / 42) * (1 - (z / 72) * (1 - z / 110)))) / 6;
    return [1 - z * d, length * (1 - z * j), d * length ** 2, j * length ** 3];
  }
  const root = Math.sqrt(Math.abs(k));
  const c = k > 0 ? Math.cos(root * length) : Math.cosh(root * length);
  const s = (k > 0 ? Math.sin(root * length) : Math.sinh(root * length)) / root;
  return [c, s, (1 - c) / k, (length - s) / k];
}

/** A faster particle gains this much time in a metre. */
export function velocityTerm({ beta, gamma }: Speed): number {
  return 1 / (beta * gamma) ** 2;
}

export function drift(length: number, speed: Speed): Matrix {
  return matrixOf([12, length], [34, length], [56, length * velocityTerm(speed)]);
}

/** The body of a magnet with curvature `h` and gradient `k1`; with no curvature, a quadrupole. */
export function sector(length: number, h: number, k1: number, speed: Speed): Matrix {
  const kx = h * h + k1;
  const [cx, sx, dx, jx] = trajectories(kx, length);
  const [cy, sy] = trajectories(-k1, length);
  const bending = h / speed.beta;
  return matrixOf(
    [11, cx],
    [12, sx],
    [16, bending * dx],
    [21, -kx * sx],
    [22, cx],
    [26, bending * sx],
    [33, cy],
    [34, sy],
    [43, k1 * sy],
    [44, cy],
    [51, -bending * sx],
    [52, -bending * dx],
    [56, length * velocityTerm(speed) - bending * bending * jx],
  );
}

/** A pole face at `angle`. `fringe` is the half gap times the fringe-field integral, which weakens it vertically. */
export function poleFace(h: number, angle: number, fringe: number): Matrix {
  const softening = (2 * h * fringe * (1 + Math.sin(angle) ** 2)) / Math.cos(angle);
  return matrixOf([21, h * Math.tan(angle)], [43, -h * Math.tan(angle - softening)]);
}

/** Normal and skew part of a field. */
export type Component = readonly [normal: number, skew: number];

/** A thin lens whose dipole part bends the design orbit. Spread over `spread` metres, that part also focuses. */
export function thinLens([k0, k0s]: Component, [k1, k1s]: Component, spread: number, { beta }: Speed): Matrix {
  const weak = spread > 0 ? 1 / spread : 0;
  return matrixOf(
    [21, -k1 - weak * k0 * k0],
    [23, k1s],
    [26, k0 / beta],
    [41, k1s],
    [43, k1 - weak * k0s * k0s],
    [46, -k0s / beta],
    [51, -k0 / beta],
    [53, k0s / beta],
  );
}

/** In the frame that turns with the particles, a solenoid focuses both planes alike. */
export function solenoid(length: number, ks: number, speed: Speed): Matrix {
  const k = (ks / 2) ** 2;
  const [c, s] = trajectories(k, length);
  const focusing = matrixOf(
    [11, c],
    [12, s],
    [21, -k * s],
    [22, c],
    [33, c],
    [34, s],
    [43, -k * s],
    [44, c],
    [56, length * velocityTerm(speed)],
  );
  return followedBy(focusing, roll((ks * length) / 2));
}

export function thinSolenoid(ks: number, ksi: number): Matrix {
  return followedBy(matrixOf([21, (-ks * ksi) / 4], [43, (-ks * ksi) / 4]), roll(ksi / 2));
}

/** Turns the frame about the s axis. */
export function roll(angle: number): Matrix {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return matrixOf([11, c], [13, s], [22, c], [24, s], [31, -s], [33, c], [42, -s], [44, c]);
}

export function tilted(matrix: Matrix, tilt: number): Matrix {
  return tilt === 0 ? matrix : followedBy(followedBy(roll(tilt), matrix), roll(-tilt));
}

/** Turns the s axis in the horizontal plane, as seen by a particle that came along the old axis. */
export function yaw(angle: number, { beta }: Speed): Matrix {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return matrixOf([11, 1 / c], [22, c], [26, -s / beta], [51, s / c / beta]);
}

/** A gap at the zero crossing of its voltage, in the middle of a drift. `slope` is d(PT)/dT. */
export function cavity(length: number, slope: number, speed: Speed): Matrix {
  const half = drift(length / 2, speed);
  return followedBy(followedBy(half, matrixOf([65, slope])), half);
}
