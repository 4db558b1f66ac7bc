// The resonances of one order are the lines a·Qx + b·Qy = p, with whole numbers and |a| + |b| = order.
import type { Range } from "./figure";

export interface Resonance {
  a: number;
  b: number;
  p: number;
}

/** More lines of one order would only make the diagram grey. */
const MOST_LINES = 600;

const commonDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : commonDivisor(b, a % b));

/** Those that meet the window, without the lines that a lower order has too. None if the window is too wide. */
export function resonancesIn(order: number, qx: Range, qy: Range): Resonance[] {
  const found: Resonance[] = [];
  for (let b = 1 - order; b <= order; b++) {
    const a = order - Math.abs(b);
    const corners = qx.flatMap((x) => qy.map((y) => a * x + b * y));
    const [first, last] = [Math.ceil(Math.min(...corners) - 1e-9), Math.floor(Math.max(...corners) + 1e-9)];
    if (!(found.length + last - first < MOST_LINES)) return [];
    for (let step = 0; step <= last - first; step++)
      if (commonDivisor(commonDivisor(a, b), first + step) === 1) found.push({ a, b, p: first + step });
  }
  return found;
}

/** Where the line enters the window, and where it leaves. */
export function endsOf({ a, b, p }: Resonance, qx: Range, qy: Range): [x: number, y: number][] {
  if (b === 0) return qy.map((y) => [p / a, y]);
  const inside = (x: number): number => Math.max(qx[0], Math.min(qx[1], x));
  const xs = a === 0 ? qx : qy.map((y) => inside((p - b * y) / a));
  return xs.map((x) => [x, (p - a * x) / b]);
}
