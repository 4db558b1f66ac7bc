import { cellText, findColumn, isText, pickNumbers, type Column, type Table } from "../../grammars/tfs";
import { UserError } from "../project";
import { evaluateColumn, keepRows, requireColumn, requireNumbers } from "../tables";
import { COLOUR_COUNT, nthColour } from "./figure/colours";
import type { Axis, Figure, Panel, Series, Zoom } from "./figure/figure";
import { extent, union } from "./figure/ranges";
import { pointThinner, thinLine } from "./figure/thinning";
import { axisLabel, symbolOf } from "./labels";
import { landmarksOf, magnetsOf, rowsOfRange } from "./lattice";
import type { CurveSpec, CurvesSpec, PanelSpec } from "./spec";

/** Up to this many rows a figure has every point, and zooming needs no new one. */
const MAX_WHOLE_ROWS = 40_000;
const LINE_COLUMNS = 2000;
const GRID_CELLS = 300;
const MAX_CATEGORIES = 5000;

interface Group {
  label?: string;
  rows: Uint32Array;
}

function valuesOf(table: Table, source: CurveSpec["y"]): Float64Array {
  if (typeof source !== "string") return source;
  const isName = findColumn(table, source) || /^[\w.]+$/.test(source);
  return isName ? requireNumbers(table, source) : evaluateColumn(table, source);
}

/** A curve or a group without a name has no entry in the legend. */
function legendLabel(curve: string, group: string | undefined, isOnlyCurve: boolean): string {
  if (group === undefined) return curve;
  if (!curve || !group) return "";
  return isOnlyCurve ? group : `${curve}, ${group}`;
}

function chosenRows(table: Table, rows: Uint32Array, { only = [], range }: CurvesSpec): Uint32Array {
  if (range) {
    const [first, last] = rowsOfRange(table, range);
    rows = keepRows(rows, (row) => row >= first && row <= last);
  }
  for (const { column, values } of only) {
    const cells = requireColumn(table, column).values;
    rows = keepRows(rows, (row) => values.includes(cells[row]!));
  }
  return rows;
}

/** Beyond the number of colours, groups of points share series, and have no entries in the legend. */
function groupRows(column: Column, rows: Uint32Array, prefix: string, mayShare: boolean): Group[] {
  const indices = new Map<string | number, number>();
  const firstRows: number[] = [];
  const groupOf = new Uint32Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const value = column.values[rows[at]!]!;
    if (!indices.has(value)) indices.set(value, firstRows.push(rows[at]!) - 1);
    groupOf[at] = indices.get(value)!;
  }
  if (!mayShare && indices.size > 500)
    throw new UserError(`${column.name} has too many values to draw a line for each.`);
  const count = mayShare ? Math.min(indices.size, COLOUR_COUNT) : indices.size;
  const sizes = new Uint32Array(count);
  for (let at = 0; at < rows.length; at++) sizes[groupOf[at]! % count]!++;
  const groups = Array.from(sizes, (size, index) => ({
    label: indices.size > COLOUR_COUNT ? "" : `${prefix}${cellText(column, firstRows[index]!)}`,
    rows: new Uint32Array(size),
  }));
  for (let at = rows.length - 1; at >= 0; at--)
    groups[groupOf[at]! % count]!.rows[--sizes[groupOf[at]! % count]!] = rows[at]!;
  return groups;
}

function horizontal(table: Table, spec: PanelSpec, rows: Uint32Array): { axis: Axis; values: Float64Array } {
  const axis = { label: spec.xLabel ?? axisLabel(table, [spec.x]), range: spec.xRange };
  const column = findColumn(table, spec.x);
  if (!column || !isText(column)) return { axis, values: valuesOf(table, spec.x) };
  if (rows.length > MAX_CATEGORIES)
    throw new UserError(`Column ${column.name} holds text, which can label ${MAX_CATEGORIES} rows at most.`);
  const values = new Float64Array(table.rowCount);
  rows.forEach((row, place) => (values[row] = place));
  return { axis: { ...axis, categories: Array.from(rows, (row) => column.values[row]!) }, values };
}

function buildPanel(
  table: Table,
  spec: PanelSpec,
  rows: Uint32Array,
  groups: Group[],
  zoom: Zoom,
  nextColour: () => number,
): Panel {
  const { axis: xAxis, values: x } = horizontal(table, spec, rows);
  const crowded = rows.length > MAX_WHOLE_ROWS;
  const xRange = zoom.x ?? spec.xRange ?? extent(x, rows) ?? [0, 1];
  const single = spec.axes.flatMap(({ curves }) => curves).length === 1;
  const series = spec.axes.flatMap(({ curves, range }, axis) =>
    curves.flatMap(({ y: source, yError, skipZeros, label, ...style }): Series[] => {
      const y = valuesOf(table, source);
      const name = label ?? (typeof source === "string" ? symbolOf(table, source) : "");
      const inView = crowded && zoom.x ? keepRows(rows, (row) => x[row]! >= xRange[0] && x[row]! <= xRange[1]) : rows;
      const thinPoints = pointThinner(
        xRange,
        zoom.y?.[axis] ?? range ?? union([extent(y, inView)]) ?? [0, 1],
        GRID_CELLS,
      );
      return groups.map((group, index) => {
        let kept = skipZeros ? keepRows(group.rows, (row) => y[row] !== 0) : group.rows;
        let drawn = style;
        if (crowded) {
          const outline = style.line || style.bars ? thinLine(x, y, kept, xRange, LINE_COLUMNS) : undefined;
          // A line that changes direction millions of times is drawn as dots.
          const isLine =
            outline && outline.length <= Math.max(4 * LINE_COLUMNS + 16, (10 * MAX_WHOLE_ROWS) / groups.length);
          kept = isLine ? outline : thinPoints(x, y, kept);
          if (outline && !isLine) drawn = { colour: style.colour, symbol: "dot" };
        }
        const errors = (column?: string): Float64Array | undefined =>
          column ? pickNumbers(valuesOf(table, column), kept) : undefined;
        return {
          ...drawn,
          label: legendLabel(name, group.label, single),
          colour: group.label === undefined ? (style.colour ?? nthColour(nextColour())) : nthColour(index),
          axis,
          x: pickNumbers(x, kept),
          y: pickNumbers(y, kept),
          xErrors: style.symbol && errors(spec.xError),
          yErrors: errors(yError),
          rows: kept.slice(),
        };
      });
    }),
  );
  const y = spec.axes.map(({ label, range, curves }) => ({
    label:
      label ??
      axisLabel(
        table,
        curves.flatMap((curve) => (typeof curve.y === "string" && curve.label !== "" ? [curve.y] : [])),
      ),
    range,
  }));
  return { x: xAxis, y, series, weight: spec.weight };
}

export function curvesFigure(
  table: Table,
  shownRows: Uint32Array,
  spec: CurvesSpec,
  zooms: (Zoom | undefined)[],
): Figure {
  const rows = chosenRows(table, shownRows, spec);
  const hasLines = spec.panels.some(({ axes }) => axes.some(({ curves }) => curves.some((curve) => curve.line)));
  const groups = spec.group
    ? groupRows(requireColumn(table, spec.group), rows, spec.groupLabel ?? `${spec.group} `, !hasLines)
    : [{ rows }];
  let colours = 0;
  const panels = spec.panels.map((panel, index) =>
    buildPanel(table, panel, rows, groups, zooms[index] ?? {}, () => colours++),
  );
  const alongS = !spec.sideBySide && spec.panels[0]?.x.toLowerCase() === "s";
  if (alongS) panels[0]!.marks = landmarksOf(table);
  const magnets = alongS && !spec.noMagnets ? magnetsOf(table) : [];
  const { title, sideBySide, noLegend, paper } = spec;
  return {
    title,
    sideBySide,
    noLegend,
    paper,
    panels,
    magnets: magnets.length ? magnets : undefined,
    thinned: rows.length > MAX_WHOLE_ROWS,
  };
}
