// Montague's chromatic functions of one plane: b = Δβ/β and a = Δα − α·Δβ/β for a unit of PT, and W·e^(iΦ) = b + i·a.
// As in MAD-X, they leave coupling out.
import { trace, type Block } from "./maps/blocks";
import { alphaAfter, betaAfter } from "./opticsState";
import { modeOf } from "./periodic";
import { nearestTurn } from "./survey";

/** Below this W, its phase is rounding. */
const LEAST_AMPLITUDE = 1e-8;

/** Phases are in rad. */
export interface ChromaticPlane {
  beta: number;
  alpha: number;
  w: number;
  phi: number;
  dmu: number;
}

/** `m` is the plane's block of the one-turn matrix, and `dm` its derivative with respect to PT. */
export function periodicPlane(given: ChromaticPlane, m: Block, dm: Block): ChromaticPlane {
  const mode = modeOf(m);
  if (!mode) return given;
  const { beta, alpha, sine } = mode;
  const b = dm[1] / m[1] + (trace(dm) * trace(m)) / (4 * sine * sine);
  const a = (dm[0] - dm[3]) / (2 * sine) - (alpha * dm[1]) / m[1];
  const w = Math.hypot(a, b);
  return { beta, alpha, w, phi: w > LEAST_AMPLITUDE ? Math.atan2(a, b) : given.phi, dmu: given.dmu };
}

/** Behind an element with the block `m`, whose derivative is `dm`. */
export function planeAfter({ beta, alpha, w, phi, dmu }: ChromaticPlane, m: Block, dm: Block): ChromaticPlane {
  const [newBeta, newAlpha] = [betaAfter(m[0], m[1], beta, alpha), alphaAfter(...m, beta, alpha)];
  // The cosine and the sine of the phase advance.
  const root = Math.sqrt(beta * newBeta);
  const [c, s] = [(m[0] * beta - m[1] * alpha) / root, m[1] / root];
  const [b, a] = [w * Math.cos(phi), w * Math.sin(phi)];
  // What came in turns with twice the phase. The element adds to it, as its matrix changes with PT.
  const [first, second] = [c * root, (m[1] * (1 + alpha * alpha)) / beta - m[0] * alpha];
  const advance = (m[0] * dm[1] - m[1] * dm[0]) / newBeta;
  const growth = (first * dm[0] + second * dm[1]) / newBeta;
  const twist =
    (first * (dm[0] * newAlpha + dm[2] * newBeta) + second * (dm[1] * newAlpha + dm[3] * newBeta)) / newBeta;
  const newB = (c * c - s * s) * b - 2 * c * s * a + 2 * growth;
  const newA = (c * c - s * s) * a + 2 * c * s * b - twist - advance;
  const newW = Math.sqrt(newA * newA + newB * newB);
  return {
    beta: newBeta,
    alpha: newAlpha,
    w: newW,
    phi: newW > LEAST_AMPLITUDE ? nearestTurn(Math.atan2(newA, newB), phi) : phi,
    dmu: dmu + s * (s * a - c * b) + advance,
  };
}
