// Colour by value.
import type { Table } from "../../grammars/tfs";
import type { AxisSetting } from "./axes";
import { onScale } from "./axes";
import type { Panel, Series } from "./figure/figure";
import { extent, widen } from "./figure/ranges";
import { axisLabel } from "./labels";

export interface Shading {
  /** One for each row of the table. */
  values: Float64Array;
  scale: NonNullable<Panel["colourScale"]>;
}

export function shadingOf(
  table: Table,
  name: string,
  values: Float64Array,
  rows: Uint32Array,
  { label, log }: AxisSetting,
): Shading {
  const scaled = onScale(values, log);
  return {
    values: scaled,
    scale: { label: label || axisLabel(table, [name]), log, range: widen(extent(scaled, rows), 0) },
  };
}

/** The distance between the values, if they are evenly spaced, and how many differ. */
function spacingOf(values: Float64Array): { step: number; count: number } | undefined {
  const sorted = Float64Array.from(new Set(values)).sort();
  const step = (sorted.at(-1)! - sorted[0]!) / (sorted.length - 1);
  const isEven = sorted.every((value, index) => Math.abs(value - sorted[0]! - index * step) < 0.01 * step);
  return isEven ? { step, count: sorted.length } : undefined;
}

/** The size of a cell, if the points fill at least half of an even grid, with no two in one cell. */
export function cellOf({ x, y }: Pick<Series, "x" | "y">): Series["cell"] {
  const [across, up] = [spacingOf(x), spacingOf(y)];
  if (!across || !up) return undefined;
  const filled = x.length / (across.count * up.count);
  return filled >= 0.5 && filled <= 1 ? { width: across.step, height: up.step } : undefined;
}
