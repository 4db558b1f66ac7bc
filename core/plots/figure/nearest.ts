import type { Axis, Figure, Series } from "./figure";
import type { PlacedPanel } from "./layout";

/** What lies under the pointer. */
export interface Hit {
  row?: number;
  /** In the figure's pixels. */
  x: number;
  y: number;
  values: { label: string; value: number | string; series?: Series }[];
}

const POINT_REACH = 24;

const trueValue = (axis: Axis, value: number): number => (axis.log ? 10 ** value : value);

function magnetAt(figure: Figure, { viewport, strip }: PlacedPanel, x: number): Hit | undefined {
  let [best, least] = [undefined as Hit | undefined, 6];
  for (const { start, end, row } of figure.magnets ?? []) {
    const [left, right] = [viewport.toX(start), viewport.toX(end)];
    const distance = Math.max(left - x, x - right, 0);
    if (distance >= least) continue;
    least = distance;
    const values = [
      { label: "s [m]", value: end },
      { label: "Length [m]", value: end - start },
    ];
    best = { row, x: Math.max(left, Math.min(right, x)), y: strip!.top + strip!.height / 2, values };
  }
  return best;
}

function cellAt({ panel, viewport }: PlacedPanel, x: number, y: number): Hit | undefined {
  const { area, toX, toY } = viewport;
  const place = (share: number, [min, max]: number[]): number => Math.round(min! + share * (max! - min!));
  const [column, row] = [
    place((x - area.left) / area.width, viewport.x),
    place((y - area.top) / area.height, viewport.y[0]!),
  ];
  const { values, columnCount, rows, label } = panel.heat!;
  const name = panel.x.categories?.[column];
  if (name === undefined || rows[row] === undefined) return undefined;
  const shown = [
    { label: "Column", value: name },
    { label, value: values[row * columnCount + column]! },
  ];
  return { row: rows[row], x: toX(column), y: toY(row), values: shown };
}

function pointAt(figure: Figure, { panel, viewport }: PlacedPanel, x: number, y: number): Hit | undefined {
  const alongX = !figure.sideBySide && !panel.equalScale && panel.series.some((series) => series.line ?? series.bars);
  let [best, least] = [undefined as [Series, number] | undefined, alongX ? Infinity : POINT_REACH ** 2];
  for (const series of panel.series) {
    for (let index = 0; index < series.x.length; index++) {
      if (series.x[index]! < viewport.x[0] || series.x[index]! > viewport.x[1]) continue;
      const [dx, dy] = [viewport.toX(series.x[index]!) - x, viewport.toY(series.y[index]!, series.axis) - y];
      const distance = dx ** 2 + (alongX ? dy / 30 : dy) ** 2;
      // On a floor plan a magnet goes before the drift that ends where it starts.
      if (distance < least || (panel.equalScale && distance === least)) [best, least] = [[series, index], distance];
    }
  }
  if (!best) return undefined;
  const [found, index] = best;
  const row = found.rows?.[index];
  const at = found.x[index]!;
  const values: Hit["values"] = [{ label: panel.x.label, value: panel.x.categories?.[at] ?? trueValue(panel.x, at) }];
  const upright = panel.y[found.axis ?? 0]!;
  if (!alongX) values.push({ label: upright.label, value: trueValue(upright, found.y[index]!), series: found });
  const { colourScale } = panel;
  if (colourScale && found.shades)
    values.push({ label: colourScale.label, value: trueValue(colourScale, found.shades[index]!) });
  for (const { y: axes, series: all } of alongX ? figure.panels : []) {
    for (const series of all) {
      const same =
        series === found ? index : series.x.findIndex((value, i) => value === at && series.rows?.[i] === row);
      const label = series.label || (series === found ? upright.label : "");
      const value = trueValue(axes[series.axis ?? 0]!, series.y[same]!);
      if (label && Number.isFinite(value)) values.push({ label, value, series });
    }
  }
  return { row, x: viewport.toX(at), y: viewport.toY(found.y[index]!, found.axis), values };
}

export function hitAt(figure: Figure, placed: PlacedPanel, x: number, y: number): Hit | undefined {
  const {
    strip,
    viewport: { area },
  } = placed;
  if (x < area.left || x > area.left + area.width) return undefined;
  if (strip && y >= strip.top && y <= strip.top + strip.height) return magnetAt(figure, placed, x);
  if (y < area.top || y > area.top + area.height) return undefined;
  return placed.panel.heat ? cellAt(placed, x, y) : pointAt(figure, placed, x, y);
}

/** Where a row is in a panel, in the figure's pixels: a point, or else an upright or a level line. */
export function placeOfRow(
  figure: Figure,
  { panel, viewport }: PlacedPanel,
  row: number,
): { x?: number; y?: number } | undefined {
  const heatRow = panel.heat?.rows.indexOf(row) ?? -1;
  if (heatRow >= 0) return { y: viewport.toY(heatRow) };
  for (const series of panel.series) {
    const index = series.rows?.lastIndexOf(row) ?? -1;
    if (index < 0) continue;
    const upright = series.line && !panel.equalScale && !figure.sideBySide;
    const place = {
      x: viewport.toX(series.x[index]!),
      y: upright ? undefined : viewport.toY(series.y[index]!, series.axis),
    };
    if (!Number.isNaN(place.x + (place.y ?? 0))) return place;
  }
  const magnet = figure.magnets?.find((one) => one.row === row);
  return magnet && { x: viewport.toX((magnet.start + magnet.end) / 2) };
}
