import type { Figure, Range, Series, SeriesStyle } from "./figure";
import { extent, union } from "./ranges";

export interface TuneDiagramOptions {
  /** The highest order of resonance that is drawn. */
  order?: number;
  /** Without them, the diagram shows the squares between half integers that hold the points. */
  qx?: Range;
  qy?: Range;
}

const USUAL_ORDER = 4;
const ORDER_STYLES: SeriesStyle[] = [
  { colour: "ink", line: "solid", lineScale: 1.2 },
  { colour: "red", line: "solid", lineScale: 0.8 },
  { colour: "green", line: "dashed", lineScale: 0.7 },
  { colour: "purple", line: "dash-dot", lineScale: 0.6 },
];
const HIGH_ORDER: SeriesStyle = { colour: "grey", line: "dotted", lineScale: 0.7 };
/** So that a line on the edge of the window does not hide under the frame. */
const MARGIN = 0.01;
const NO_POINTS = new Float64Array();

/** One series for each order. */
export function resonanceLines(order: number): Series[] {
  return Array.from({ length: order }, (_, index): Series => {
    const style = ORDER_STYLES[index] ?? HIGH_ORDER;
    return { ...style, label: `Order ${index + 1}`, x: NO_POINTS, y: NO_POINTS, resonanceOrder: index + 1 };
  });
}

/** The series' x and y are the horizontal and the vertical tune. They are drawn on top of the resonance lines. */
export function tuneDiagram(points: Series[], { order = USUAL_ORDER, qx, qy }: TuneDiagramOptions = {}): Figure {
  const windowOf = (axis: "x" | "y"): Range => {
    const [min, max] = union(points.map((series) => extent(series[axis]))) ?? [0, 1];
    const first = Math.floor(2 * min) / 2;
    return [first - MARGIN, Math.max(first + 0.5, Math.ceil(2 * max) / 2) + MARGIN];
  };
  const panel = {
    x: { label: "Q_{x}", range: qx ?? windowOf("x") },
    y: [{ label: "Q_{y}", range: qy ?? windowOf("y") }],
    series: [...resonanceLines(order), ...points],
  };
  return { panels: [panel], sideBySide: true, paper: { width: 680, height: 640 } };
}
