// A plot in a few words: what a user picks in the viewer or on the command line, and what a table's header may ask for.
import { headerText, type Table } from "../../grammars/tfs";

export const PLOT_KINDS = ["line", "scatter", "bars", "heatmap", "histogram", "tunes", "spectrum"] as const;
export type PlotKind = (typeof PLOT_KINDS)[number];

export interface PlotChoice {
  kind: PlotKind;
  /** A column. A text column gives one labelled place a row. In a heat map, it names the rows. */
  x?: string;
  /** Columns against the left axis. In a heat map, its columns; if there are none, all the numeric ones. */
  y?: string[];
  /** Columns against a second axis, on the right. */
  y2?: string[];
  /** Columns in a second panel below the first. */
  below?: string[];
  /** The columns of the error bars, in the order of `y`; "" for a curve without. */
  yErrors?: string[];
  xError?: string;
  /** Columns drawn as lines through the points of `y`, in the same order and colours: fits. */
  fits?: string[];
  /** One curve for each value of this column. */
  group?: string;
  /** Colours the points by this column, with a colour bar. */
  colour?: string;
  colourLabel?: string;
  /** Two columns for each of `y`, the lower and the upper edge of a band round it. */
  band?: string[];
  /** One panel for each value of this column. */
  panelBy?: string;
  /** Which of x, y and colour have a log scale. */
  log?: string[];
  /** A unit is as long on both axes. */
  equalAxes?: boolean;
  /** Of a histogram. */
  bins?: number;
  /** The highest order of the resonances in a tune diagram. */
  order?: number;
  title?: string;
  xLabel?: string;
  /** With its unit, such as "Response [m/rad]". In a heat map, the label of the colour scale. */
  yLabel?: string;
}

const TEXT_KEYS = {
  x: "PLOT_X",
  xError: "PLOT_X_ERROR",
  group: "PLOT_GROUP",
  colour: "PLOT_COLOUR",
  colourLabel: "PLOT_COLOUR_LABEL",
  panelBy: "PLOT_PANELS",
  title: "PLOT_TITLE",
  xLabel: "PLOT_X_LABEL",
  yLabel: "PLOT_Y_LABEL",
} as const;
const LIST_KEYS = {
  y: "PLOT_Y",
  y2: "PLOT_Y2",
  below: "PLOT_BELOW",
  yErrors: "PLOT_Y_ERROR",
  fits: "PLOT_FIT",
  band: "PLOT_BAND",
  log: "PLOT_LOG",
} as const;

const entries = <T extends object>(keys: T): [keyof T, string][] => Object.entries(keys) as [keyof T, string][];

/** The headers by which a table names its plot: `createTable({ TYPE: "SCAN", ...plotHeaders({…}) }, …)`. */
export function plotHeaders(choice: PlotChoice): Record<string, string> {
  const headers: Record<string, string> = { PLOT_KIND: choice.kind };
  for (const [field, key] of entries(TEXT_KEYS)) if (choice[field]) headers[key] = choice[field];
  for (const [field, key] of entries(LIST_KEYS)) if (choice[field]?.length) headers[key] = choice[field].join(",");
  if (choice.equalAxes) headers.PLOT_ASPECT = "equal";
  return headers;
}

export function choiceInHeaders(table: Table): PlotChoice | undefined {
  const kind = PLOT_KINDS.find((known) => known === headerText(table, "PLOT_KIND")?.toLowerCase());
  if (!kind && !headerText(table, LIST_KEYS.y)) return undefined;
  const choice: PlotChoice = { kind: kind ?? "line" };
  for (const [field, key] of entries(TEXT_KEYS)) choice[field] = headerText(table, key);
  for (const [field, key] of entries(LIST_KEYS)) {
    choice[field] = headerText(table, key)
      ?.split(",")
      .map((name) => name.trim());
  }
  if (headerText(table, "PLOT_ASPECT") === "equal") choice.equalAxes = true;
  return choice;
}
