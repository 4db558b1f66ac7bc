import type { Axis, Box, Panel, Range, Series, Zoom } from "./figure";

/** The limits in force in a panel, and its map from values to pixels. */
export interface Viewport {
  area: Box;
  x: Range;
  y: Range[];
  toX: (value: number) => number;
  toY: (value: number, axis?: number) => number;
}

const MARGIN = 0.06;
/** Far enough outside any picture, and small enough for every painter. */
const FAR = 1e6;
/** Beyond it, the width of a range would overflow. */
const HUGE = 1e300;

/** The finite values' limits, or undefined if there are none. */
export function extent(values: ArrayLike<number>, indices?: ArrayLike<number>): Range | undefined {
  let [min, max] = [Infinity, -Infinity];
  for (let at = 0, count = (indices ?? values).length; at < count; at++) {
    const value = values[indices ? indices[at]! : at]!;
    if (value < min && value > -HUGE) min = value;
    if (value > max && value < HUGE) max = value;
  }
  return min <= max ? [min, max] : undefined;
}

export function union(ranges: (Range | undefined)[]): Range | undefined {
  return extent(ranges.flatMap((range) => range ?? []));
}

export function widen(range: Range | undefined, margin: number): Range {
  const [min, max] = range ?? [0, 1];
  const size = Math.max(Math.abs(min), Math.abs(max));
  const isConstant = max - min <= size * 1e-13;
  const roomIfConstant = size < 1 / HUGE ? 1 : size / 10;
  const room = isConstant || size < 1 / HUGE ? roomIfConstant : (max - min) * margin;
  // A positive quantity that comes close to zero is shown from zero.
  return [min > 0 && min < room ? 0 : min - room, max + room];
}

function reach(series: Series, coordinate: "x" | "y", within?: Range): Range | undefined {
  const { x, [coordinate]: values, [`${coordinate}Bounds` as const]: bounds, cell, barWidth } = series;
  const ends: number[] = coordinate === "y" && series.bars ? [0] : [];
  const half = ((coordinate === "x" ? (cell?.width ?? barWidth) : cell?.height) ?? 0) / 2;
  const inside = (index: number): boolean => !within || (x[index]! >= within[0] && x[index]! <= within[1]);
  for (let index = 0; index < values.length; index++) {
    if (!inside(index)) continue;
    ends.push(values[index]! - half, values[index]! + half);
    if (bounds) ends.push(bounds[0][index]!, bounds[1][index]!);
  }
  // A zoom between two points still shows the line that joins them.
  return extent(ends) ?? (within && extent(values));
}

const categoryRange = ({ categories }: Axis): Range | undefined => categories && [-0.5, categories.length - 0.5];

/** Stacked panels pass all their series, so that they agree. */
export function naturalX(axis: Axis, series: Series[], equalScale?: boolean): Range {
  const margin = equalScale || series.some((one) => !one.cell && (!one.line || one.symbol)) ? MARGIN : 0;
  return axis.range ?? categoryRange(axis) ?? widen(union(series.map((one) => reach(one, "x"))), margin);
}

/** The limits of one of a panel's vertical axes that fit its data between the limits `x`. */
export function naturalY({ series, y }: Panel, axis: number, x: Range | undefined): Range {
  const own = series.filter((one) => (one.axis ?? 0) === axis);
  const [min, max] = widen(union(own.map((one) => reach(one, "y", x))), own.some(({ cell }) => cell) ? 0 : MARGIN);
  return [own.some(({ barWidth }) => barWidth) && !y[axis]!.log ? 0 : min, max];
}

function stretch([min, max]: Range, span: number): Range {
  return [(min + max - span) / 2, (min + max + span) / 2];
}

export function viewportOf(panel: Panel, area: Box, wholeX: Range, zoom: Zoom = {}): Viewport {
  let x = zoom.x ?? wholeX;
  let y = panel.y.map(
    (axis, index) => zoom.y?.[index] ?? axis.range ?? categoryRange(axis) ?? naturalY(panel, index, x),
  );
  if (panel.equalScale && y[0]) {
    const perPixel = Math.max((x[1] - x[0]) / area.width, (y[0][1] - y[0][0]) / area.height);
    [x, y] = [stretch(x, perPixel * area.width), [stretch(y[0], perPixel * area.height)]];
  }
  const share = (value: number, [min, max]: Range): number => (value - min) / (max - min);
  const near = (pixels: number): number => Math.max(-FAR, Math.min(FAR, pixels));
  return {
    area,
    x,
    y,
    toX: (value) => near(area.left + area.width * share(value, x)),
    // A heat map's first row is at the top.
    toY: (value, axis = 0) =>
      near(area.top + area.height * (panel.heat ? share(value, y[axis]!) : 1 - share(value, y[axis]!))),
  };
}
