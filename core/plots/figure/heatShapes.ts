import type { HeatMap } from "./figure";
import type { Viewport } from "./ranges";
import { rectangle, type Shape } from "./shapes";

const LEVELS = 24;

/** From -1 to 1: red above zero and blue below, fading into the background of any theme. */
export function heatPaint(value: number): Pick<Shape, "colour" | "opacity"> {
  return { colour: value > 0 ? "red" : "blue", opacity: Math.abs(value) };
}

export function heatShapes({ values, columnCount, limit }: HeatMap, { area, x, y, toX, toY }: Viewport): Shape[] {
  const visible = ([min, max]: number[], count: number, pixels: number): [number, number, number] => {
    const [first, end] = [Math.max(0, Math.round(min!)), Math.min(count, Math.round(max!) + 1)];
    return [first, end, Math.max(1, Math.ceil((end - first) / pixels))];
  };
  const [firstColumn, endColumn, wide] = visible(x, columnCount, area.width);
  const [firstRow, endRow, tall] = visible(y[0]!, values.length / columnCount, area.height);
  const paths = new Map<number, string>();
  let [gaps, strokes] = ["", ""];
  for (let row = firstRow; row < endRow; row += tall) {
    const [top, bottom] = [Math.round(toY(row - 0.5)), Math.round(toY(row + tall - 0.5))];
    for (let column = firstColumn; column < endColumn; column += wide) {
      // Cells that share a pixel show the largest of them.
      let peak = NaN;
      for (let down = row; down < Math.min(endRow, row + tall); down++) {
        for (let across = column; across < Math.min(endColumn, column + wide); across++) {
          const value = values[down * columnCount + across]!;
          if (Number.isNaN(peak) || Math.abs(value) > Math.abs(peak)) peak = value;
        }
      }
      const level = Math.round(LEVELS * Math.max(-1, Math.min(1, peak / limit)));
      const [left, right] = [Math.round(toX(column - 0.5)), Math.round(toX(column + wide - 0.5))];
      const cell = rectangle(left, top, right - left, bottom - top);
      if (level) paths.set(level, (paths.get(level) ?? "") + cell);
      if (!Number.isNaN(level)) continue;
      gaps += cell;
      strokes += `M${left} ${bottom}L${right} ${top}`;
    }
  }
  return [
    ...[...paths].map(([level, path]) => ({ path, ...heatPaint(level / LEVELS) })),
    // A cell with no value must not look like one that holds 0.
    { path: gaps, colour: "grey", opacity: 0.45 },
    { path: strokes, colour: "ink", stroke: 0.6, opacity: 0.6 },
  ];
}
