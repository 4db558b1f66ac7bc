import { isText, type Table } from "../../grammars/tfs";
import { UserError } from "../project";
import { nthColour } from "./figure/colours";
import type { SeriesStyle } from "./figure/figure";
import { extent } from "./figure/ranges";
import type { PlotChoice } from "./choice";
import type { AxisSpec, CurveSpec, PlotSpec } from "./spec";

const FEW_ROWS = 300;

/** A start for a table that has no plot of its own: the first two columns that vary. */
export function firstChoice(table: Table): PlotChoice {
  const numeric = table.columns.flatMap((column) => (isText(column) ? [] : [column]));
  const varying = numeric.filter(({ values }) => new Set(extent(values)).size > 1);
  const candidates = varying.length > 1 ? varying : numeric;
  const x = candidates.find(({ name }) => name.toUpperCase() === "S") ?? candidates[0];
  const y = candidates.find((column) => column !== x) ?? x;
  const rises = x?.values.every((value, row) => !(value < x.values[row - 1]!));
  return { kind: rises && table.rowCount > 1 ? "line" : "scatter", x: x?.name, y: y ? [y.name] : [] };
}

export function specOfChoice(table: Table, choice: PlotChoice): PlotSpec {
  const { kind, title, x = firstChoice(table).x, y = [], y2 = [], below = [], fits = [], xLabel, group } = choice;
  if (kind === "heatmap") return { kind, title, rowNames: choice.x, columns: y, xLabel, label: choice.yLabel };
  if (!x || y.length + y2.length + below.length === 0) throw new UserError("Choose the columns to plot.");
  const symbol = table.rowCount <= FEW_ROWS ? "disc" : "dot";
  const styles: Record<typeof kind, Partial<SeriesStyle>> = {
    line: { line: "solid" },
    scatter: { symbol },
    bars: { bars: true },
  };
  let count = 0;
  const curves = (names: string[]): CurveSpec[] =>
    names.map((name) => ({ y: name, colour: nthColour(count++), ...styles[kind] }));
  const measured = curves(y).map((curve, index) => ({ ...curve, yError: choice.yErrors?.[index] }));
  const fitted = fits.flatMap((name, index): CurveSpec[] =>
    name ? [{ y: name, label: "", line: "dashed", colour: nthColour(index) }] : [],
  );
  const filled = (axes: AxisSpec[]): AxisSpec[] => axes.filter((axis) => axis.curves.length);
  const panels = [
    {
      x,
      xLabel,
      xError: choice.xError,
      axes: filled([{ label: choice.yLabel, curves: [...measured, ...fitted] }, { curves: curves(y2) }]),
    },
    { x, xLabel, axes: filled([{ curves: curves(below) }]) },
  ];
  return {
    kind: "curves",
    title,
    group,
    noLegend: count === 1 && !group,
    panels: panels.filter((panel) => panel.axes.length),
  };
}
