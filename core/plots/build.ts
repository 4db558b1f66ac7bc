import { cellText, isText, type Table } from "../../grammars/tfs";
import { UserError } from "../project";
import { nameColumn, requireColumn, requireNumbers } from "../tables";
import { withAxisSettings } from "./axes";
import { histogramFigure, spectrumFigure } from "./distributions";
import type { Figure } from "./figure/figure";
import { floorPlan } from "./figure/floorPlan";
import { extent } from "./figure/ranges";
import { curvesFigure, type CurvesRequest } from "./curves";
import { surveyOf } from "./lattice";
import type { HeatMapSpec, PlotSpec } from "./spec";

const MAX_HEAT_CELLS = 4_000_000;

function heatFigure(table: Table, rows: Uint32Array, spec: HeatMapSpec): Figure {
  const rowNames = spec.rowNames ? requireColumn(table, spec.rowNames) : nameColumn(table);
  const isValue = ({ name }: { name: string }): boolean => name !== rowNames?.name && name.toUpperCase() !== "S";
  const names = spec.columns?.length
    ? spec.columns
    : table.columns.filter((column) => !isText(column) && isValue(column)).map(({ name }) => name);
  if (!names.length || !rows.length) throw new UserError("A heat map needs rows, and columns of numbers.");
  if (names.length * rows.length > MAX_HEAT_CELLS) {
    throw new UserError(
      `A heat map can show ${MAX_HEAT_CELLS.toLocaleString("en")} cells at most; filter the rows first.`,
    );
  }
  const values = new Float64Array(names.length * rows.length);
  names.forEach((name, column) => {
    const cells = requireNumbers(table, name);
    rows.forEach((row, place) => (values[place * names.length + column] = cells[row]!));
  });
  const limit = Math.max(...(extent(values) ?? [0]).map(Math.abs)) || 1;
  const panel = {
    x: { label: spec.xLabel ?? "", categories: names },
    y: [{ label: "", categories: Array.from(rows, (row) => (rowNames ? cellText(rowNames, row) : String(row + 1))) }],
    series: [],
    heat: { label: spec.label ?? "", columnCount: names.length, values, rows: rows.slice(), limit },
  };
  return { title: spec.title, panels: [panel] };
}

function plainFigure(table: Table, rows: Uint32Array, spec: PlotSpec, request: CurvesRequest): Figure {
  switch (spec.kind) {
    case "floor":
      return floorPlan(surveyOf(table), spec.title);
    case "heatmap":
      return heatFigure(table, rows, spec);
    case "histogram":
      return histogramFigure(table, rows, spec, request.axes ?? {});
    case "spectrum":
      return spectrumFigure(table, rows, spec, request.axes ?? {});
    case "curves":
      return curvesFigure(table, rows, spec, request);
  }
}

/** `rows` are those that the filter lets through, in the table's order. A floor plan always shows the whole machine. */
export function buildFigure(table: Table, rows: Uint32Array, spec: PlotSpec, request: CurvesRequest = {}): Figure {
  const hasLogScale = Object.values(request.axes ?? {}).some((axis) => axis?.log);
  if (hasLogScale && (spec.kind === "floor" || spec.kind === "heatmap"))
    throw new UserError("A floor plan or a heat map cannot have a log scale.");
  return withAxisSettings(plainFigure(table, rows, spec, request), request.axes ?? {});
}
