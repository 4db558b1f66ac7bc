import type { Box, HeatMap } from "./figure";
import type { Viewport } from "./ranges";
import { rectangle, type Drawing, type Shape } from "./shapes";
import { ticksOf } from "./ticks";

const LEVELS = 24;

/** Red above zero and blue below, fading into the background of any theme. */
function paint(paths: Map<number, string>): Shape[] {
  return [...paths]
    .filter(([level]) => level)
    .map(([level, path]) => ({ path, colour: level > 0 ? "red" : "blue", opacity: Math.abs(level) / LEVELS }));
}

export function heatShapes({ values, columnCount, limit }: HeatMap, { area, x, y, toX, toY }: Viewport): Shape[] {
  const visible = ([min, max]: number[], count: number, pixels: number): [number, number, number] => {
    const [first, end] = [Math.max(0, Math.round(min!)), Math.min(count, Math.round(max!) + 1)];
    return [first, end, Math.max(1, Math.ceil((end - first) / pixels))];
  };
  const [firstColumn, endColumn, wide] = visible(x, columnCount, area.width);
  const [firstRow, endRow, tall] = visible(y[0]!, values.length / columnCount, area.height);
  const paths = new Map<number, string>();
  for (let row = firstRow; row < endRow; row += tall) {
    const [top, bottom] = [Math.round(toY(row - 0.5)), Math.round(toY(row + tall - 0.5))];
    for (let column = firstColumn; column < endColumn; column += wide) {
      // Cells that share a pixel show the largest of them.
      let peak = 0;
      for (let down = row; down < Math.min(endRow, row + tall); down++) {
        for (let across = column; across < Math.min(endColumn, column + wide); across++) {
          const value = values[down * columnCount + across]!;
          if (Math.abs(value) > Math.abs(peak)) peak = value;
        }
      }
      const level = Math.round(LEVELS * Math.max(-1, Math.min(1, peak / limit)));
      const [left, right] = [Math.round(toX(column - 0.5)), Math.round(toX(column + wide - 0.5))];
      paths.set(level, (paths.get(level) ?? "") + rectangle(left, top, right - left, bottom - top));
    }
  }
  return paint(paths);
}

export const COLOUR_BAR_WIDTH = 86;

/** The scale, to the right of the plot's area. */
export function colourBar({ limit, label }: HeatMap, area: Box, size: number): Drawing {
  const [left, width] = [area.left + area.width + 12, 12];
  const toY = (share: number): number =>
    Math.round(area.top + (area.height * (1 - Math.max(-1, Math.min(1, share)))) / 2);
  const paths = new Map<number, string>();
  for (let level = -LEVELS; level <= LEVELS; level++) {
    const [top, bottom] = [toY((level + 0.5) / LEVELS), toY((level - 0.5) / LEVELS)];
    paths.set(level, rectangle(left, top, width, bottom - top));
  }
  const { values, labels, title } = ticksOf({ label }, [-limit, limit], area.height, 40);
  return {
    shapes: [...paint(paths), { path: rectangle(left, area.top, width, area.height), colour: "grey", stroke: 1 }],
    labels: [
      ...values.map((value, index) => ({
        text: labels[index]!,
        x: left + width + 5,
        y: toY(value / limit),
        size: size - 1,
        anchor: "start" as const,
      })),
      { text: title, x: left + COLOUR_BAR_WIDTH - 24, y: toY(0), size, anchor: "middle", rotation: 90 },
    ],
  };
}
