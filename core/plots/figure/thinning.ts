// Which of very many points to draw. Both ways keep what the eye would see: every peak, every stray particle.
import type { Range } from "./figure";

/**
 * Of each run of points in one of `columns` upright strips: the first, the lowest, the highest and the last.
 * `indices` are the points to choose from; all, if undefined.
 */
export function thinLine(
  x: Float64Array,
  y: Float64Array,
  indices: Uint32Array | undefined,
  [min, max]: Range,
  columns: number,
): Uint32Array {
  const kept: number[] = [];
  const count = (indices ?? x).length;
  const perUnit = columns / (max - min || 1);
  const GAP = -2;
  let [strip, first, low, high, last] = [NaN, 0, 0, 0, 0];
  for (let at = 0; at <= count; at++) {
    const index = indices ? (indices[at] ?? 0) : at;
    let next = NaN;
    if (at < count) {
      const finite = Number.isFinite(x[index]! + y[index]!);
      next = finite ? Math.max(-1, Math.min(columns + 1, Math.floor((x[index]! - min) * perUnit))) : GAP;
    }
    if (next === strip) {
      if (y[index]! < y[low]!) low = index;
      if (y[index]! > y[high]!) high = index;
      last = index;
      continue;
    }
    for (const one of at ? [first, Math.min(low, high), Math.max(low, high), last] : []) {
      if (one !== kept.at(-1)) kept.push(one);
    }
    strip = next;
    first = low = high = last = index;
  }
  return Uint32Array.from(kept);
}

/** Gives a function that keeps the first point in each cell of a grid; its calls share the grid. */
export function pointThinner(
  xRange: Range,
  yRange: Range,
  cells: number,
): (x: Float64Array, y: Float64Array, indices: Uint32Array | undefined) => Uint32Array {
  const side = cells + 1;
  const taken = new Uint8Array(side * side);
  const [xScale, yScale] = [cells / (xRange[1] - xRange[0] || 1), cells / (yRange[1] - yRange[0] || 1)];
  const [xMin, yMin] = [xRange[0], yRange[0]];
  return (x, y, indices) => {
    const kept: number[] = [];
    for (let at = 0, count = (indices ?? x).length; at < count; at++) {
      const index = indices ? indices[at]! : at;
      const column = (x[index]! - xMin) * xScale;
      const row = (y[index]! - yMin) * yScale;
      if (!(column >= 0 && column < side && row >= 0 && row < side)) continue;
      const cell = (row | 0) * side + (column | 0);
      if (!taken[cell]) kept.push(index);
      taken[cell] = 1;
    }
    return Uint32Array.from(kept);
  };
}
