/** Gauss and Legendre's rule with five points on [0, 1]. */
const POINTS = [0, -1, 1, -1, 1].map((side, index) => {
  const pair = index < 3 ? -1 : 1;
  return {
    at: (1 + (side * Math.sqrt(5 + pair * 2 * Math.sqrt(10 / 7))) / 3) / 2,
    weight: side === 0 ? 64 / 225 : (322 - pair * 13 * Math.sqrt(70)) / 1800,
  };
});

const MOST_PARTS = 200;

/** Calls `add` at the points that integrate a few products of waves of this `strength`, in 1/m², to about 1e-11. */
export function integrate(length: number, strength: number, add: (s: number, weight: number) => void): void {
  const parts = Math.min(Math.max(Math.ceil(2 * Math.sqrt(Math.abs(strength)) * Math.abs(length)), 1), MOST_PARTS);
  const step = length / parts;
  for (let part = 0; part < parts; part++) for (const { at, weight } of POINTS) add((part + at) * step, weight * step);
}
