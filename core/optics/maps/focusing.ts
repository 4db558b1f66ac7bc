/** The solutions of x″ + k·x = f, at some distance from their start. */
export interface Focusing {
  /** Like the cosine: it starts at 1, level. */
  c: number;
  /** Like the sine: it starts at 0, with slope 1. */
  s: number;
  /** The integral of `s`, which is the answer to f = 1. */
  d: number;
  /** The integral of `d`. */
  f: number;
}

/** Below this k·L², `d` and `f` are summed as series, because their closed forms lose digits. */
const WEAK_FOCUSING = 1e-2;

/** `terms` is how many terms of each series are kept, where the focusing is weak. */
export function focusing(k: number, length: number, terms = 6): Focusing {
  const phaseSquared = k * length * length;
  if (Math.abs(phaseSquared) < WEAK_FOCUSING) {
    return {
      c: series(phaseSquared, 0, terms),
      s: series(phaseSquared, 1, terms) * length,
      d: (series(phaseSquared, 2, terms) * length * length) / 2,
      f: (series(phaseSquared, 3, terms) * length * length * length) / 6,
    };
  }
  const root = Math.sqrt(Math.abs(k));
  const c = k > 0 ? Math.cos(root * length) : Math.cosh(root * length);
  const s = (k > 0 ? Math.sin(root * length) : Math.sinh(root * length)) / root;
  return { c, s, d: (1 - c) / k, f: (length - s) / k };
}

/** The sum of (−u)ⁿ·m!/(2n + m)!. */
function series(u: number, m: number, terms: number): number {
  let sum = 1;
  for (let n = terms - 1; n > 0; n--) sum = 1 - (u * sum) / ((2 * n + m) * (2 * n + m - 1));
  return sum;
}
