// A range that runs past the end of a ring and on from its start is drawn in one piece, with the end at negative s.
import type { Figure, Range, Series } from "./figure";

export interface Unwrapping {
  /** The places from here to the end of the ring come first, a whole turn earlier. */
  cut: number;
  circumference: number;
}

/** For the stretch from one place of a ring to another. `unwrapping` is absent if it does not pass the end. */
export function stretchOfRing(
  from: number,
  to: number,
  circumference: number,
): { range: Range; unwrapping?: Unwrapping } {
  if (from <= to) return { range: [from, to] };
  return { range: [from - circumference, to], unwrapping: { cut: (from + to) / 2, circumference } };
}

export function unwrappedPlace(s: number, unwrapping: Unwrapping | undefined): number {
  return unwrapping && s >= unwrapping.cut ? s - unwrapping.circumference : s;
}

/** For a figure along s: its curves, magnets and marks. */
export function unwrapFigure(figure: Figure, unwrapping: Unwrapping | undefined): Figure {
  if (!unwrapping) return figure;
  return {
    ...figure,
    magnets: figure.magnets?.map((magnet) => {
      const end = unwrappedPlace(magnet.end, unwrapping);
      return { ...magnet, start: magnet.start + end - magnet.end, end };
    }),
    panels: figure.panels.map((panel) => ({
      ...panel,
      series: panel.series.map((series) => unwrapSeries(series, unwrapping)),
      marks: panel.marks?.map((mark) => ({ ...mark, x: unwrappedPlace(mark.x, unwrapping) })),
    })),
  };
}

/** Its points must be in the order of s. */
export function unwrapSeries(series: Series, unwrapping: Unwrapping): Series {
  const count = series.x.length;
  const first = series.x.findIndex((s) => s >= unwrapping.cut);
  if (first < 0) return series;
  const turn = (values: unknown): unknown => {
    if (Array.isArray(values)) return values.map(turn);
    const hasOneAPoint = values instanceof Float64Array || values instanceof Uint32Array;
    return hasOneAPoint ? values.map((_, at) => values[(at + first) % count]!) : values;
  };
  const turned = Object.entries(series).map(([name, values]: [string, unknown]) => [name, turn(values)]);
  const result = Object.fromEntries(turned) as Series;
  return { ...result, x: result.x.map((s) => unwrappedPlace(s, unwrapping)) };
}
