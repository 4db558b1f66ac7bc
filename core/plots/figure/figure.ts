// A figure is plain data. Nothing in this folder knows tables, Node or a browser, so pages and SVG files share it.
import type { Colour } from "./colours";
import type { Magnet } from "./magnets";

export type Range = [min: number, max: number];

export type Bounds = [low: Float64Array, high: Float64Array];

export interface Axis {
  /** `_{…}` and `^{…}` make subscripts and superscripts; the unit goes last, in square brackets. */
  label: string;
  /** Fixed limits. Without them the axis fits the data. */
  range?: Range;
  /** Names for the places 0, 1, 2… */
  categories?: string[];
  /** The limits and all values on this axis are logarithms to base 10. */
  log?: boolean;
}

export type Dash = "solid" | "dashed" | "dotted" | "dash-dot";
export type PointSymbol = "dot" | "disc" | "plus" | "star" | "circle" | "cross";

export interface SeriesStyle {
  colour: Colour;
  /** Without it the points are not joined. */
  line?: Dash;
  symbol?: PointSymbol;
  /** A line from each point to zero. */
  bars?: boolean;
  /** Makes the bars the bins of a histogram. In the units of the horizontal axis. */
  barWidth?: number;
  /** Fills the space between `yBounds`, in place of error bars. */
  band?: boolean;
  /** Factors on the usual sizes. */
  lineScale?: number;
  symbolScale?: number;
}

export interface Series extends SeriesStyle {
  /** Series with the same label share an entry in the legend; "" has none. */
  label: string;
  /** Index into the panel's `y`; 0 if absent. */
  axis?: number;
  x: Float64Array;
  /** NaN makes a gap. */
  y: Float64Array;
  /** The ends of the error bars. */
  xBounds?: Bounds;
  yBounds?: Bounds;
  /** Gives each point a colour of the panel's `colourScale`. */
  shades?: Float64Array;
  /** The size of a cell, where such points form a grid. */
  cell?: { width: number; height: number };
  /** What each point stands for, in the owner's own numbering: a table's row, a lattice's element. */
  rows?: Uint32Array;
  /** In a tune diagram: in the place of points, all resonance lines of this order that are in view. */
  resonanceOrder?: number;
}

export interface HeatMap {
  label: string;
  columnCount: number;
  /** Row by row. */
  values: Float64Array;
  rows: Uint32Array;
  /** The size of the value that gets the full colour. */
  limit: number;
}

export interface Panel {
  x: Axis;
  /** Up to four, in turn on the left and on the right. With none, the panel shows the magnets alone. */
  y: Axis[];
  series: Series[];
  heat?: HeatMap;
  colourScale?: Axis & { range: Range };
  /** Named places: without `y`, a vertical line. */
  marks?: { label: string; x: number; y?: number }[];
  equalScale?: boolean;
  /** Its share of the height, among stacked panels. */
  weight?: number;
}

export interface Figure {
  title?: string;
  panels: Panel[];
  /** Otherwise the panels are stacked, and share their horizontal axis. */
  sideBySide?: boolean;
  /** Panels with axes of their own stand one below the other, however wide the picture is. */
  inColumn?: boolean;
  /** Drawn above the first panel. */
  magnets?: Magnet[];
  noLegend?: boolean;
  /** The series hold only the points that can be seen at this zoom. */
  thinned?: boolean;
  /** Of an exported picture: its size in pixels, and factors on the sizes of its texts. */
  paper?: { width?: number; height?: number; labelScale?: number; tickScale?: number; legendScale?: number };
}

/** What the user has zoomed one panel to. */
export interface Zoom {
  x?: Range;
  y?: Range[];
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** One series of each label. */
export function legendOf(figure: Figure): Series[] {
  const byLabel = new Map<string, Series>();
  for (const series of figure.noLegend ? [] : figure.panels.flatMap((panel) => panel.series)) {
    if (series.label && !byLabel.has(series.label)) byLabel.set(series.label, series);
  }
  return [...byLabel.values()];
}

export function withoutSeries(figure: Figure, labels: readonly string[]): Figure {
  if (!labels.length) return figure;
  const shown = (series: Series): boolean => !labels.includes(series.label);
  return { ...figure, panels: figure.panels.map((panel) => ({ ...panel, series: panel.series.filter(shown) })) };
}
