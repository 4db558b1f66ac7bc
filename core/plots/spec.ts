// A plot in full, in terms of a table's columns. Presets, choices and PLOT statements are all turned into this.
import type { PlotChoice } from "./choice";
import type { Figure, Panel, Range, SeriesStyle } from "./figure/figure";

export interface CurveSpec extends Partial<SeriesStyle> {
  /** A column, an expression, or one value a row. */
  y: string | Float64Array;
  label?: string;
  yError?: string;
  /** The columns between which a band is drawn. */
  between?: [low: string, high: string];
  skipZeros?: boolean;
}

export interface AxisSpec {
  label?: string;
  range?: Range;
  curves: CurveSpec[];
}

export interface PanelSpec extends Pick<Panel, "equalScale"> {
  /** Makes it a tune diagram, with the resonance lines up to this order. */
  resonanceOrder?: number;
  x: string;
  xLabel?: string;
  xRange?: Range;
  xError?: string;
  axes: AxisSpec[];
  weight?: number;
}

export interface CurvesSpec extends Pick<Figure, "title" | "sideBySide" | "noLegend" | "paper"> {
  kind: "curves";
  panels: PanelSpec[];
  /** Leaves out the magnets, which are otherwise drawn above a plot against s. */
  noMagnets?: boolean;
  /** A curve for each value of this column, named in the legend by `groupLabel` and the value. */
  group?: string;
  groupLabel?: string;
  /** Colours the points by this column or expression. */
  colourBy?: { values: string; label?: string };
  /** Which of x, y and colour have a log scale, unless the user says otherwise. */
  log?: string[];
  /** The panel is repeated for each value of this column, with the rows that have it. */
  panelBy?: string;
  /** Only the rows in which one of these columns is not 0. */
  nonZero?: string[];
  /** Only the rows that have one of these values in these columns. */
  only?: { column: string; values: (string | number)[] }[];
  /** Only the rows of a MAD-X range, such as `qf[2]/#e`. */
  range?: string;
}

export interface HeatMapSpec {
  kind: "heatmap";
  title?: string;
  /** The column that names the rows. */
  rowNames?: string;
  columns?: string[];
  xLabel?: string;
  label?: string;
}

export interface HistogramSpec {
  kind: "histogram";
  title?: string;
  columns: string[];
  bins?: number;
  xLabel?: string;
}

export interface SpectrumSpec {
  kind: "spectrum";
  title?: string;
  /** Turn-by-turn columns. */
  columns: string[];
}

export type PlotSpec = CurvesSpec | HeatMapSpec | HistogramSpec | SpectrumSpec | { kind: "floor"; title?: string };

export interface NamedPlot {
  /** What `madxw plot --plot` and a saved view call it. */
  id: string;
  label: string;
  spec: PlotSpec;
  /** The choice that it was made from, if any. */
  choice?: PlotChoice;
}
