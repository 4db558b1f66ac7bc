import type { Lattice } from "./lattice";
import type { Solution } from "./optics";
import type { State } from "../../optics/state";

export const CURVES = ["betx", "bety", "dx", "dy", "alfx", "alfy", "mux", "muy"] as const;
export type Curves = Record<(typeof CURVES)[number] | "s", Float64Array> & { rows: Uint32Array };

/** The optics at every exit, and between `from` and `to` at about `count` more places inside elements and drifts. */
export function sampleCurves(
  lattice: Lattice,
  { start, exits }: Solution,
  [from, to]: [number, number],
  count: number,
): Curves {
  const points: { s: number; row: number; state: State }[] = [{ s: 0, row: 0, state: start }];
  const step = Math.max((to - from) / count, 1e-6);
  lattice.rows.forEach(({ s, length }, row) => {
    const { matrix, upTo } = lattice.transfers[row]!;
    const entrance = exits[row - 1] ?? start;
    // An element that is given by its matrix alone has no inside.
    const last = matrix && !upTo ? 0 : Math.min(length, to + step - (s - length));
    const first = step * Math.max(1, Math.floor((from - (s - length)) / step));
    for (let part = first; part < last - step / 4; part += step) {
      const state = entrance.copy();
      if (upTo) state.pass(upTo(part), true);
      else state.drift(part);
      points.push({ s: s - length + part, row, state });
    }
    if (exits[row] !== entrance) points.push({ s, row, state: exits[row]! });
  });
  const column = (read: (point: (typeof points)[number]) => number): Float64Array => {
    const values = new Float64Array(points.length);
    for (let index = 0; index < values.length; index++) values[index] = read(points[index]!);
    return values;
  };
  const curves = Object.fromEntries(CURVES.map((name) => [name, column(({ state }) => state[name])]));
  return { ...curves, s: column(({ s }) => s), rows: Uint32Array.from(column(({ row }) => row)) } as Curves;
}
