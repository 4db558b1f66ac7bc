import { finish } from "../../model";
import { newOpticsColumns, OpticsPoint, type OpticsColumn, type Solution } from "../../optics";
import type { Lattice } from "./lattice";

/** By the names of MAD-X's columns, in lower case. */
export interface Curves {
  s: Float64Array;
  rows: Uint32Array;
  values: Record<string, Float64Array | undefined>;
}

/**
 * The optics at every exit, and between `from` and `to` at about `count` more places inside elements and drifts.
 * A negative `from` counts back from the end of a ring.
 */
export function sampleCurves(
  { rows }: Lattice,
  { optics, length: circumference }: Solution,
  names: readonly OpticsColumn[],
  [from, to]: [number, number],
  count: number,
): Curves {
  const { maps, start, exits } = optics;
  const step = Math.max((to - from) / count, 1e-6);
  // A depth of NaN stands for the exit.
  const [rowAt, depthAt] = [[0], [NaN]];
  const inner: number[] = [];
  for (let row = 0; row < rows.length; row++) {
    const { s, length } = rows[row]!;
    const { body, entrance } = maps.rows[row]!;
    const begin = from < 0 && s - length > to ? s - length - circumference : s - length;
    // An element that is given by its matrix alone has no inside, and a misaligned one has axes of its own there.
    const last = maps.elements[row]!.kind === "matrix" || entrance ? 0 : Math.min(length, to + step - begin);
    for (let depth = step * Math.max(1, Math.floor((from - begin) / step)); depth < last - step / 4; depth += step) {
      inner.push(rowAt.push(row) - 1);
      depthAt.push(depth);
    }
    if (!body && !entrance && length === 0) continue;
    rowAt.push(row);
    depthAt.push(NaN);
  }

  const [point, inside] = [new OpticsPoint(optics.timing), newOpticsColumns(inner.length)];
  const s = new Float64Array(rowAt.length);
  for (let at = 1; at < s.length; at++) s[at] = rows[rowAt[at]!]!.s;
  inner.forEach((at, index) => {
    optics.moveInside(point, rowAt[at]!, depthAt[at]!);
    point.writeTo(inside, index);
    s[at]! -= rows[rowAt[at]!]!.length - depthAt[at]!;
  });
  const column = (name: OpticsColumn): Float64Array => {
    const [values, atExits] = [new Float64Array(s.length), exits[name]];
    values[0] = start[name][0]!;
    for (let at = 1; at < s.length; at++) values[at] = atExits[rowAt[at]!]!;
    inner.forEach((at, index) => (values[at] = inside[name][index]!));
    return values;
  };
  return { s, rows: Uint32Array.from(rowAt), values: Object.fromEntries(names.map((name) => [name, column(name)])) };
}

/** The functions that TWISS, CHROM adds, at the rows of its table. */
export function chromaticCurves({ rows, twiss }: Lattice): Curves {
  return {
    s: Float64Array.from(rows, ({ s, length }) => (twiss.input.centre ? s - length / 2 : s)),
    rows: Uint32Array.from(rows.keys()),
    values: finish(twiss.chromatic())!.columns,
  };
}
