// Points whose colour shows a third value.
import { scaleColour } from "./colours";
import type { Range, Series } from "./figure";
import type { Viewport } from "./ranges";
import { rectangle, round, type Shape } from "./shapes";

const LEVELS = 64;
const NO_VALUE = -1;

/** Cells where the points form a grid, otherwise discs. A point with no value is a grey cross. */
export function shadedShapes(series: Series, shown: number[], [min, max]: Range, viewport: Viewport): Shape[] {
  const { x, y, shades, cell } = series;
  const { area, toX, toY } = viewport;
  const paths = new Map<number, string>();
  for (const index of shown) {
    const share = Math.max(0, Math.min(1, (shades![index]! - min) / (max - min)));
    const level = Number.isNaN(share) ? NO_VALUE : Math.round(share * LEVELS);
    let path = `M${round(toX(x[index]!))} ${round(toY(y[index]!))}`;
    if (level === NO_VALUE) path += "m-3 -3l6 6m0 -6l-6 6";
    else if (!cell) path += "h.01";
    else {
      // Whole pixels leave no seams between the cells.
      const [left, right] = [-1, 1].map((side) => Math.round(toX(x[index]! + (side * cell.width) / 2))) as Range;
      const [top, bottom] = [1, -1].map((side) => Math.round(toY(y[index]! + (side * cell.height) / 2))) as Range;
      path = rectangle(left, top, right - left, bottom - top);
    }
    paths.set(level, (paths.get(level) ?? "") + path);
  }
  const diameter = Math.max(2.5, Math.min(10, 0.45 * Math.sqrt((area.width * area.height) / shown.length)));
  return [...paths]
    .sort(([a], [b]) => a - b)
    .map(([level, path]) =>
      level === NO_VALUE
        ? { path, colour: "grey", stroke: 1 }
        : { path, colour: scaleColour(level / LEVELS), stroke: cell ? undefined : diameter },
    );
}
