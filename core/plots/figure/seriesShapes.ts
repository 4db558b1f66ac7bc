import type { Dash, PointSymbol, Range, Series, SeriesStyle } from "./figure";
import type { Viewport } from "./ranges";
import { endsOf, resonancesIn } from "./resonances";
import { shadedShapes } from "./shadedPoints";
import { rectangle, round, type Shape } from "./shapes";
import { thinLine } from "./thinning";

const LINE_WIDTH = 1.5;
const DASHES: Record<Dash, number[]> = {
  solid: [],
  dashed: [4, 3],
  dotted: [0.1, 2.2],
  "dash-dot": [5, 2.5, 0.1, 2.5],
};

type Point = [x: number, y: number];

function lineShape(path: string, style: SeriesStyle): Shape {
  const stroke = LINE_WIDTH * (style.lineScale ?? 1);
  const dashes = DASHES[style.line ?? "solid"].map((length) => round(length * stroke));
  return { path, colour: style.colour, stroke, dashes, flatEnds: stroke > 2 * LINE_WIDTH && !dashes.length };
}

function symbolShape(points: Point[], symbol: PointSymbol, style: SeriesStyle): Shape {
  const scale = style.symbolScale ?? 1;
  const [r, d] = [round(3 * scale), round(2 * round(3 * scale))];
  const plus = `m${-r} 0h${d}m${-r} ${-r}v${d}m0 ${-r}`;
  const cross = `m${-r} ${-r}l${d} ${d}m0 ${-d}l${-d} ${d}`;
  const circle = `m${-r} 0a${r} ${r} 0 1 0 ${d} 0a${r} ${r} 0 1 0 ${-d} 0`;
  const mark = { dot: "", disc: "h.01", plus, cross, star: plus + cross, circle }[symbol];
  const diameter = (symbol === "dot" ? 2.2 : 5.5) * scale;
  const stroke = symbol === "dot" || symbol === "disc" ? diameter : 1.1;
  if (symbol === "dot") return { path: "", dots: points, colour: style.colour, stroke };
  return { path: points.map(([x, y]) => `M${x} ${y}${mark}`).join(""), colour: style.colour, stroke };
}

function linePath(series: Series, indices: Iterable<number>, pointAt: (index: number) => Point): string {
  let path = "";
  let joined = 0;
  // A point with a gap on both sides would not show.
  const endRun = (): void => void (path += joined === 1 ? "h1" : "");
  for (const index of indices) {
    if (Number.isFinite(series.x[index]! + series.y[index]!)) path += (joined++ ? "L" : "M") + pointAt(index).join(" ");
    else {
      endRun();
      joined = 0;
    }
  }
  endRun();
  return path;
}

function errorPath({ x, y, xBounds, yBounds, axis }: Series, indices: number[], { toX, toY }: Viewport): string {
  const at = (across: number, up: number): string => `${round(toX(across))} ${round(toY(up, axis))}`;
  return indices
    .map((index) => {
      const [[left = 0, right = 0], [low = 0, high = 0]] = [xBounds, yBounds].map(
        (bounds) => bounds?.map((ends) => ends[index]) ?? [],
      ) as [number[], number[]];
      const upright = high > low ? `M${at(x[index]!, low)}m-2 0h4m-2 0L${at(x[index]!, high)}m-2 0h4` : "";
      return upright + (right > left ? `M${at(left, y[index]!)}m0 -2v4m0 -2L${at(right, y[index]!)}m0 -2v4` : "");
    })
    .join("");
}

function bandPath({ x, yBounds, axis }: Series, { toX, toY }: Viewport): string {
  const [low, high] = yBounds!;
  const known = [...x.keys()].filter((index) => Number.isFinite(x[index]) && high[index]! >= low[index]!);
  const edge = (ends: Float64Array): string[] =>
    known.map((index) => `${round(toX(x[index]!))} ${round(toY(ends[index]!, axis))}`);
  return known.length ? `M${[...edge(high), ...edge(low).reverse()].join("L")}z` : "";
}

function binShapes({ x, y, barWidth = 0, colour }: Series, { area, toX, toY }: Viewport): Shape[] {
  const bins = Array.from(y, (count, bin) => {
    const [left, right, top] = [toX(x[bin]! - barWidth / 2), toX(x[bin]! + barWidth / 2), toY(count)];
    return top < area.top + area.height ? rectangle(left, top, right - left, area.top + area.height - top) : "";
  });
  const path = bins.join("");
  return [
    { path, colour, opacity: 0.45 },
    { path, colour, stroke: 1 },
  ];
}

function resonancePath(order: number, { x: qx, y: [qy], toX, toY }: Viewport): string {
  const ends = resonancesIn(order, qx, qy!).map((line) => endsOf(line, qx, qy!));
  return ends.map((pair) => `M${pair.map(([x, y]) => `${round(toX(x))} ${round(toY(y))}`).join("L")}`).join("");
}

/** `shadeRange` is that of the panel's colour scale. */
export function seriesShapes(series: Series, viewport: Viewport, shadeRange?: Range): Shape[] {
  if (series.resonanceOrder) return [lineShape(resonancePath(series.resonanceOrder, viewport), series)];
  if (series.barWidth) return binShapes(series, viewport);
  const { x, y, axis, colour } = series;
  const { area, toX, toY } = viewport;
  const pointAt = (index: number): Point => [round(toX(x[index]!)), round(toY(y[index]!, axis))];
  const outline = (): Uint32Array => thinLine(x, y, undefined, viewport.x, Math.ceil(2 * area.width));
  const visible = (index: number): boolean =>
    x[index]! >= viewport.x[0] && x[index]! <= viewport.x[1] && Number.isFinite(y[index]);
  if (series.shades && shadeRange) return shadedShapes(series, [...x.keys()].filter(visible), shadeRange, viewport);
  const shapes: Shape[] = series.band ? [{ path: bandPath(series, viewport), colour, opacity: 0.22 }] : [];
  if (series.bars) {
    const zero = round(toY(0, axis));
    const path = Array.from(outline().filter(visible), (index) => `M${pointAt(index).join(" ")}V${zero}`).join("");
    const stroke = series.line ? 1 : Math.max(1, Math.min(18, (0.5 * area.width) / x.length));
    shapes.push({ path, colour, stroke, flatEnds: true });
  }
  if (series.line) {
    const indices = outline();
    // With several points a pixel, the usual width would hide the detail.
    const lineScale = series.lineScale ?? (indices.length > 3 * area.width ? 0.65 : 1);
    shapes.push(lineShape(linePath(series, indices, pointAt), { ...series, lineScale }));
  }
  const hasErrors = !series.band && (series.xBounds ?? series.yBounds);
  const shown = series.symbol || hasErrors ? [...x.keys()].filter(visible) : [];
  if (hasErrors) shapes.push({ path: errorPath(series, shown, viewport), colour, stroke: 1, opacity: 0.7 });
  if (series.symbol) shapes.push(symbolShape(shown.map(pointAt), series.symbol, series));
  return shapes;
}

export const SWATCH_WIDTH = 20;

/** A sample of the series for a legend, from (left, middle). */
export function swatchShapes(style: SeriesStyle, left: number, middle: number): Shape[] {
  const symbol = style.symbol === "dot" ? "disc" : style.symbol;
  const line =
    style.line || !symbol ? [lineShape(`M${round(left + 1)} ${round(middle)}h${SWATCH_WIDTH - 2}`, style)] : [];
  return symbol
    ? [...line, symbolShape([[round(left + SWATCH_WIDTH / 2), round(middle)]], symbol, { colour: style.colour })]
    : line;
}
