import { newOpticsColumns, OpticsPoint, type Solution } from "../../optics";
import type { Lattice } from "./lattice";

export const CURVES = ["betx", "bety", "dx", "dy", "alfx", "alfy", "mux", "muy", "x", "y"] as const;
export type Curves = Record<(typeof CURVES)[number] | "s", Float64Array> & { rows: Uint32Array };

/** The optics at every exit, and between `from` and `to` at about `count` more places inside elements and drifts. */
export function sampleCurves(
  { rows }: Lattice,
  { optics }: Solution,
  [from, to]: [number, number],
  count: number,
): Curves {
  const { maps, start, exits } = optics;
  const step = Math.max((to - from) / count, 1e-6);
  // A depth of NaN stands for the exit.
  const places: { row: number; depth: number }[] = [];
  rows.forEach(({ s, length }, row) => {
    const { body, entrance } = maps.rows[row]!;
    // An element that is given by its matrix alone has no inside, and a misaligned one has axes of its own there.
    const hasInside = maps.elements[row]!.kind !== "matrix" && !entrance;
    const last = hasInside ? Math.min(length, to + step - (s - length)) : 0;
    const first = step * Math.max(1, Math.floor((from - (s - length)) / step));
    for (let depth = first; depth < last - step / 4; depth += step) places.push({ row, depth });
    if (body ?? entrance ?? length !== 0) places.push({ row, depth: NaN });
  });

  const inner = places.filter(({ depth }) => !Number.isNaN(depth));
  const [point, inside] = [new OpticsPoint(optics.timing), newOpticsColumns(inner.length)];
  inner.forEach(({ row, depth }, index) => {
    optics.moveInside(point, row, depth);
    point.writeTo(inside, index);
  });
  const column = (first: number, read: (row: number, depth: number) => number): Float64Array => {
    const values = new Float64Array(places.length + 1).fill(first, 0, 1);
    places.forEach(({ row, depth }, index) => (values[index + 1] = read(row, depth)));
    return values;
  };
  const curves = CURVES.map((name) => {
    const [atExits, within] = [exits[name], inside[name]];
    let next = 0;
    return [name, column(start[name][0]!, (row, depth) => (Number.isNaN(depth) ? atExits[row]! : within[next++]!))];
  });
  const s = column(0, (row, depth) => rows[row]!.s - (Number.isNaN(depth) ? 0 : rows[row]!.length - depth));
  return { ...Object.fromEntries(curves), s, rows: new Uint32Array(column(0, (row) => row)) } as Curves;
}
