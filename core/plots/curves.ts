import { cellText, findColumn, headerNumber, isText, pickNumbers, type Table } from "../../grammars/tfs";
import { UserError } from "../project";
import { evaluateColumn, keepRows, requireColumn, requireNumbers } from "../tables";
import { onScale, type AxisSettings } from "./axes";
import { COLOUR_COUNT, nthColour, scaleColour, type Colour } from "./figure/colours";
import type { Axis, Bounds, Figure, Panel, Series, Zoom } from "./figure/figure";
import { extent, naturalX, naturalY, union } from "./figure/ranges";
import { resonancesIn } from "./figure/resonances";
import { pointThinner, thinLine } from "./figure/thinning";
import { resonanceLines } from "./figure/tuneDiagram";
import { stretchOfRing, unwrapFigure } from "./figure/unwrap";
import { groupRows, type Group } from "./groups";
import { axisLabel, symbolOf } from "./labels";
import { landmarksOf, magnetsOf, rowsOfRange } from "./lattice";
import { cellOf, shadingOf, type Shading } from "./shades";
import type { CurveSpec, CurvesSpec, PanelSpec } from "./spec";

/** Up to this many rows a figure has every point, and zooming needs no new one. */
const MAX_WHOLE_ROWS = 40_000;
const LINE_COLUMNS = 2000;
const GRID_CELLS = 300;
const MAX_PANELS = 12;

export interface CurvesRequest {
  zooms?: (Zoom | undefined)[];
  axes?: AxisSettings;
  /** The limits of s, if the rows run past the end of a ring and on from its start. */
  wrapped?: [from: number, to: number];
}

interface PanelContent {
  rows: Uint32Array;
  groups: Group[];
  zoom: Zoom;
  log: { x?: boolean; y?: boolean };
  /** Colours each point. */
  shading?: Shading;
  groupColour: (group: Group, index: number) => Colour;
  nextColour: () => Colour;
}

export function valuesOf(table: Table, source: CurveSpec["y"]): Float64Array {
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

function chosenRows(table: Table, rows: Uint32Array, { only = [], nonZero, range }: CurvesSpec): Uint32Array {
  if (range) {
    const [first, last] = rowsOfRange(table, range);
    rows = keepRows(rows, (row) => row >= first && row <= last);
  }
  for (const { column, values } of only) {
    const cells = requireColumn(table, column).values;
    rows = keepRows(rows, (row) => values.includes(cells[row]!));
  }
  const columns = nonZero?.map((name) => requireNumbers(table, name));
  return columns ? keepRows(rows, (row) => columns.some((values) => values[row] !== 0)) : rows;
}

function horizontal(table: Table, spec: PanelSpec, { rows, log }: PanelContent): { axis: Axis; values: Float64Array } {
  const axis = { label: spec.xLabel ?? axisLabel(table, [spec.x]), range: spec.xRange };
  const column = findColumn(table, spec.x);
  if (!column || !isText(column))
    return { axis: { ...axis, log: log.x }, values: onScale(valuesOf(table, spec.x), log.x) };
  if (rows.length > MAX_WHOLE_ROWS)
    throw new UserError(`Column ${column.name} contains text, which can label ${MAX_WHOLE_ROWS} rows at most.`);
  const values = new Float64Array(table.rowCount);
  rows.forEach((row, place) => (values[row] = place));
  return { axis: { ...axis, categories: Array.from(rows, (row) => column.values[row]!) }, values };
}

/** The ends of error bars, or the edges of a band. On a log scale, an end below 0 lies far outside the plot. */
function boundsOf(
  table: Table,
  { y, yError, between }: CurveSpec,
  rows: Uint32Array,
  isLog?: boolean,
): Bounds | undefined {
  const pick = (source: CurveSpec["y"]): Float64Array => pickNumbers(valuesOf(table, source), rows);
  const [values, errors] = yError ? [pick(y), pick(yError)] : [];
  const ends =
    between?.map(pick) ?? (values && [-1, 1].map((side) => values.map((value, at) => value + side * errors![at]!)));
  const scaled = (end: number): number => (end <= 0 ? -Infinity : Math.log10(end));
  return ends?.map((each) => (isLog ? each.map(scaled) : each)) as Bounds | undefined;
}

function buildPanel(table: Table, spec: PanelSpec, content: PanelContent): Panel {
  const { rows, groups, zoom, log, shading } = content;
  const { axis: xAxis, values: x } = horizontal(table, spec, content);
  const crowded = rows.length > MAX_WHOLE_ROWS;
  const xRange = zoom.x ?? spec.xRange ?? extent(x, rows) ?? [0, 1];
  const single = spec.axes.flatMap(({ curves }) => curves).length === 1;
  const series = spec.axes.flatMap(({ curves, range }, axis) =>
    curves.flatMap(({ y: source, yError, between, skipZeros, label, ...style }): Series[] => {
      const isLog = axis === 0 && log.y;
      const y = onScale(valuesOf(table, source), isLog);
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
        const points = { x: pickNumbers(x, kept), y: pickNumbers(y, kept) };
        return {
          ...drawn,
          ...points,
          ...(shading && { shades: pickNumbers(shading.values, kept), cell: cellOf(points) }),
          label: shading ? "" : legendLabel(name, group.label, single),
          colour:
            group.label === undefined ? (style.colour ?? content.nextColour()) : content.groupColour(group, index),
          axis,
          band: between && true,
          xBounds: style.symbol && boundsOf(table, { y: spec.x, yError: spec.xError }, kept, log.x),
          yBounds: boundsOf(table, { y: source, yError, between }, kept, isLog),
          rows: kept.slice(),
        };
      });
    }),
  );
  const y = spec.axes.map(({ label, range, curves }, axis) => ({
    label:
      label ??
      axisLabel(
        table,
        curves.flatMap((curve) => (typeof curve.y === "string" && curve.label !== "" ? [curve.y] : [])),
      ),
    range,
    log: (axis === 0 && log.y) || undefined,
  }));
  const { weight, equalScale, resonanceOrder = 0 } = spec;
  const panel = { x: xAxis, y, series, weight, equalScale };
  if (!resonanceOrder) return panel;
  // The legend names only the orders that cross the picture.
  const [qx, qy] = [naturalX(xAxis, series), naturalY(panel, 0, undefined)];
  const lines = resonanceLines(resonanceOrder).map((line) =>
    resonancesIn(line.resonanceOrder!, qx, qy).length ? line : { ...line, label: "" },
  );
  return { ...panel, series: [...lines, ...series] };
}

/** With `panelBy`, the first panel for each value of that column, which becomes its label. */
function panelsAndRows(table: Table, rows: Uint32Array, { panels, panelBy }: CurvesSpec): [PanelSpec, Uint32Array][] {
  if (!panelBy) return panels.map((panel) => [panel, rows]);
  const column = requireColumn(table, panelBy);
  const parts = groupRows(column, rows, "", false);
  if (parts.length > MAX_PANELS) throw new UserError(`${column.name} has too many values to draw a panel for each.`);
  const [first] = panels as [PanelSpec];
  return parts.map((part) => [
    { ...first, axes: [{ ...first.axes[0]!, label: cellText(column, part.rows[0]!) }] },
    part.rows,
  ]);
}

export function curvesFigure(table: Table, shownRows: Uint32Array, spec: CurvesSpec, request: CurvesRequest): Figure {
  const { zooms = [], axes = {} } = request;
  const sideBySide = spec.sideBySide || Boolean(spec.panelBy) || undefined;
  const isLog = (axis: keyof AxisSettings): boolean | undefined => axes[axis]?.log ?? spec.log?.includes(axis);
  const alongS = !sideBySide && spec.panels[0]?.x.toLowerCase() === "s" && !isLog("x");
  const rows = chosenRows(table, shownRows, spec);
  const wrapped = alongS ? request.wrapped : undefined;

  const hasLines = spec.panels.some(({ axes }) => axes.some(({ curves }) => curves.some((curve) => curve.line)));
  const groupColumn = spec.group && !spec.colourBy ? requireColumn(table, spec.group) : undefined;
  const groupsOf = (rows: Uint32Array): Group[] =>
    groupColumn ? groupRows(groupColumn, rows, spec.groupLabel ?? `${spec.group} `, !hasLines) : [{ rows }];
  const groups = groupsOf(rows);
  // More lines than there are colours are told apart by a colour bar.
  const shadesLines = groupColumn && !isText(groupColumn) && groups.length > COLOUR_COUNT;
  const by = spec.colourBy ?? (shadesLines ? { values: groupColumn.name } : undefined);
  const shading =
    by && shadingOf(table, by.values, valuesOf(table, by.values), rows, { label: by.label, log: isLog("colour") });
  const groupColour = (group: Group, index: number): Colour => {
    if (!shading) return nthColour(index);
    const [min, max] = shading.scale.range;
    return scaleColour((shading.values[group.rows[0]!]! - min) / (max - min));
  };

  let colours = 0;
  const panels = panelsAndRows(table, rows, spec).map(([panel, own], index): Panel => {
    const content = {
      rows: own,
      groups: own === rows ? groups : groupsOf(own),
      // A zoom counts in the unwrapped s, which the rows do not have.
      zoom: (!wrapped && zooms[index]) || {},
      log: { x: isLog("x"), y: (index === 0 || sideBySide) && isLog("y") },
      shading: spec.colourBy && shading,
      groupColour,
      nextColour: () => nthColour(colours++),
    };
    return { ...buildPanel(table, panel, content), colourScale: shading?.scale };
  });
  if (alongS) panels[0]!.marks = landmarksOf(table);
  const magnets = alongS && !spec.noMagnets ? magnetsOf(table) : [];
  const { title, noLegend, paper } = spec;
  const figure = {
    title,
    sideBySide,
    inColumn: Boolean(spec.panelBy) || undefined,
    noLegend,
    paper,
    panels,
    magnets: magnets.length ? magnets : undefined,
    thinned: rows.length > MAX_WHOLE_ROWS,
  };
  if (!wrapped) return figure;
  const circumference = headerNumber(table, "LENGTH") ?? extent(requireNumbers(table, "S"))![1];
  return unwrapFigure(figure, stretchOfRing(...wrapped, circumference).unwrapping);
}
