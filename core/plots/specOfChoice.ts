import { findColumn, isText, type Table } from "../../grammars/tfs";
import { UserError } from "../project";
import { nthColour } from "./figure/colours";
import type { SeriesStyle } from "./figure/figure";
import { extent } from "./figure/ranges";
import type { PlotChoice } from "./choice";
import type { AxisSpec, CurveSpec, NamedPlot, PlotSpec } from "./spec";

export const RESONANCE_ORDER = 5;

/** Points that can be seen where they are few, and told apart where they are many. */
export function pointStyle({ rowCount }: Table): Partial<SeriesStyle> {
  if (rowCount > 3000) return { symbol: "dot" };
  return rowCount > 300 ? { symbol: "disc", symbolScale: 0.6 } : { symbol: "disc" };
}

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
  if (kind === "histogram") return { kind, title, columns: [...y, ...y2, ...below], bins: choice.bins, xLabel };
  if (kind === "spectrum") return { kind, title, columns: [...y, ...y2, ...below] };
  const points = pointStyle(table);
  const style = choice.colour
    ? points
    : { line: { line: "solid" } as const, scatter: points, tunes: points, bars: { bars: true } }[kind];
  let count = 0;
  const curves = (names: string[]): CurveSpec[] =>
    names.map((name) => ({ y: name, colour: nthColour(count++), ...style }));
  const measured = curves(y).map((curve, index): CurveSpec => {
    const [low, high] = choice.band?.slice(2 * index) ?? [];
    return {
      ...curve,
      yError: choice.yErrors?.[index],
      between: low && high ? [low, high] : undefined,
      ...(kind === "tunes" && y.length === 1 && !group && { label: "" }),
    };
  });
  const fitted = fits.flatMap((name, index): CurveSpec[] =>
    name ? [{ y: name, label: "", line: "dashed", colour: nthColour(index) }] : [],
  );
  const filled = (axes: AxisSpec[]): AxisSpec[] => axes.filter((axis) => axis.curves.length);
  const panels = [
    {
      x,
      xLabel,
      xError: choice.xError,
      equalScale: choice.equalAxes,
      resonanceOrder: kind === "tunes" ? (choice.order ?? RESONANCE_ORDER) : undefined,
      axes: filled([{ label: choice.yLabel, curves: [...measured, ...fitted] }, { curves: curves(y2) }]),
    },
    { x, xLabel, axes: filled([{ curves: curves(below) }]) },
  ];
  return {
    kind: "curves",
    title,
    group,
    colourBy: choice.colour ? { values: choice.colour, label: choice.colourLabel } : undefined,
    panelBy: choice.panelBy,
    log: choice.log,
    sideBySide: kind === "tunes" || Boolean(choice.colour && !below.length && x.toUpperCase() !== "S") || undefined,
    noLegend: count === 1 && !group && kind !== "tunes",
    panels: panels.filter((panel) => panel.axes.length),
  };
}

/** What a ready plot shows, as far as a choice can say it. The user's own choice starts from this. */
export function choiceOfPlot(table: Table, { spec, choice }: NamedPlot): PlotChoice | undefined {
  if (choice) return choice;
  if (spec.kind === "spectrum") return { kind: spec.kind, y: spec.columns };
  if (spec.kind !== "curves") return undefined;
  const [first, ...others] = spec.panels;
  const named = (axis: AxisSpec | undefined): CurveSpec[] =>
    axis?.curves.filter(({ y }) => typeof y === "string") ?? [];
  const columns = (axis: AxisSpec | undefined): string[] =>
    named(axis).map(({ y }) => findColumn(table, y as string)?.name ?? (y as string));
  const left = named(first?.axes[0]);
  const kind = left[0]?.line ? "line" : "scatter";
  return {
    kind: first?.resonanceOrder ? "tunes" : kind,
    x: first && findColumn(table, first.x)?.name,
    y: columns(first?.axes[0]),
    y2: columns(first?.axes[1]),
    below: spec.sideBySide ? [] : others.flatMap(({ axes }) => columns(axes[0])),
    yErrors: left.map(({ yError }) => yError ?? ""),
    group: spec.group,
    colour: spec.colourBy?.values,
  };
}
