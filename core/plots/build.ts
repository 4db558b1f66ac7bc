import { cellText, isText, type Table } from "../../grammars/tfs";
import { UserError } from "../project";
import { nameColumn, requireColumn, requireNumbers } from "../tables";
import type { Figure, Zoom } from "./figure/figure";
import { floorPlan } from "./figure/floorPlan";
import { extent } from "./figure/ranges";
import { curvesFigure } from "./curves";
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

/** `rows` are those that the filter lets through, in the table's order. A floor plan always shows the whole machine. */
export function buildFigure(table: Table, rows: Uint32Array, spec: PlotSpec, zooms: (Zoom | undefined)[] = []): Figure {
  if (spec.kind === "floor") return floorPlan(surveyOf(table), spec.title);
  return spec.kind === "heatmap" ? heatFigure(table, rows, spec) : curvesFigure(table, rows, spec, zooms);
}
