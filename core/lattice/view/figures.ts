// The plots of a lattice along s, for the view and for the exported page.
import { numbersOf, type Table } from "../../../grammars/tfs";
import { formatNumber } from "../../numerics";
import { allRows } from "../../tables";
import {
  stripFigure,
  thinLine,
  unwrappedPlace,
  unwrapSeries,
  type Figure,
  type Panel,
  type Range,
  type Series,
  type Unwrapping,
} from "../../plots";
import { Lattice } from "../optics/lattice";
import { chromaticCurves, sampleCurves, type Curves } from "../optics/samples";
import { beamSizeOf, bottleneckOf, sigmaOf, wallsOf, type BeamSize, type Plane } from "./envelope";
import { PLOTS, type Line, type OpticsPlot } from "./plots";

/** One set of curves. Dashed ones are frozen, grey ones are out of date, and dots are MAD-X's. */
export interface Layer {
  /** A lattice whose optics have a solution, or a twiss table. */
  source: Lattice | Table;
  style: "plain" | "dashed" | "grey" | "dots";
}

export interface PlotQuery {
  plot: OpticsPlot;
  zoom?: Range;
  unwrapping?: Unwrapping;
  /** For the envelope, in the place of what BEAM gives. */
  beamSize?: Partial<BeamSize>;
}

const SAMPLES = 1000;
/** In m: less is rounding. */
const FLAT = 1e-9;
const PLANES: Plane[] = ["x", "y"];

/** Only the points that can be seen at this zoom. With no layers, a figure for the magnets alone. */
export function opticsFigure(lattice: Lattice, layers: Layer[], query: PlotQuery): Figure {
  const { plot, unwrapping } = query;
  if (!layers.length) return stripFigure([], lattice.rows.at(-1)?.s ?? 0);
  const size = { ...beamSizeOf(lattice), ...query.beamSize };
  const drawn = layers.map(({ source, style }) => {
    const curves = source instanceof Lattice ? curvesOfLattice(source, query) : curvesOfTable(source, plot);
    return { style, curves: plot === "envelope" ? withEnvelope(curves, lattice, size) : curves };
  });
  const end = Math.max(...drawn.map(({ curves }) => curves.s.at(-1)!));
  const range = query.zoom ?? (unwrapping ? [unwrapping.cut - end, unwrapping.cut] : [0, end]);
  const inView = (series: Series, scale = 1): Series =>
    thinned(unwrapping ? unwrapSeries(series, unwrapping) : series, range, scale);
  const isShown = ({ name, isOptional }: Line): boolean =>
    !isOptional || drawn.some(({ curves }) => curves.values[name]?.some((value) => Math.abs(value) > FLAT));

  const panels = PLOTS[plot].panels.map(({ label, weight, scale = 1, lines }, index): Panel => {
    const shown = lines.filter(isShown);
    const series = drawn.flatMap(({ curves, style }) =>
      shown.flatMap((line) => (curves.values[line.name] ? inView(seriesOf(curves, style, line, query), scale) : [])),
    );
    const panel = { x: { label: "s [m]" }, y: [{ label }], series, weight };
    if (plot !== "envelope" || layers[0]!.source !== lattice) return panel;
    const plane = PLANES[index]!;
    const isInView = (s: number): boolean => {
      const place = unwrappedPlace(s, unwrapping);
      return place >= range[0] && place <= range[1];
    };
    const { curves } = drawn[0]!;
    const least = bottleneckOf(curves, curves.values[`sigma${plane}`]!, plane, wallsOf(lattice)[plane], isInView);
    if (!least) return panel;
    const text = `${formatNumber(least.sigmas, 3)} σ at ${lattice.rows[least.row]!.name}`;
    series.push(...wallSeries(lattice, plane).map((wall) => inView(wall, scale)));
    return { ...panel, marks: [{ label: text, x: unwrappedPlace(least.s, unwrapping), y: scale * least.wall }] };
  });
  return { panels, thinned: true };
}

function curvesOfLattice(lattice: Lattice, { plot, zoom }: PlotQuery): Curves {
  if (plot === "chromatic") return chromaticCurves(lattice);
  const range = zoom ?? [0, lattice.rows.at(-1)!.s];
  return sampleCurves(lattice, lattice.optics.solution!, PLOTS[plot].columns, range, SAMPLES);
}

function curvesOfTable(table: Table, plot: OpticsPlot): Curves {
  // Without CHROM, MAD-X leaves the chromatic functions at zero.
  const chromatic = numbersOf(table, "WX")?.some(Boolean) ? ["wx", "wy", "ddx", "ddy"] : [];
  const names: string[] = plot === "chromatic" ? chromatic : PLOTS[plot].columns;
  return {
    s: numbersOf(table, "S")!,
    rows: allRows(table.rowCount),
    values: Object.fromEntries(names.map((name) => [name, numbersOf(table, name)])),
  };
}

function withEnvelope(curves: Curves, lattice: Lattice, size: BeamSize): Curves {
  const values = { ...curves.values };
  // A table of the last run has only the columns that the job has selected.
  if (PLOTS.envelope.columns.some((name) => !values[name])) return { ...curves, values: {} };
  for (const plane of PLANES) {
    const sigma = (values[`sigma${plane}`] = sigmaOf(lattice, size, values, plane));
    values[`${plane}high`] = values[plane]!.map((orbit, at) => orbit + size.sigmas * sigma[at]!);
    values[`${plane}low`] = values[plane]!.map((orbit, at) => orbit - size.sigmas * sigma[at]!);
  }
  return { ...curves, values };
}

/** Each wall runs along its element. Where the next one starts at the same place, a step joins them. */
function wallSeries(lattice: Lattice, plane: Plane): Series[] {
  const x = Float64Array.from(lattice.rows.flatMap(({ s, length }) => [s - length, s]));
  return Object.values(wallsOf(lattice)[plane]).map((wall) => {
    return { label: "Aperture", colour: "ink", line: "solid", x, y: x.map((_, at) => wall[at >> 1]!) };
  });
}

function seriesOf(curves: Curves, style: Layer["style"], { name, label, colour }: Line, query: PlotQuery): Series {
  const { s } = curves;
  let y = curves.values[name]!;
  const { cut = Infinity } = query.unwrapping ?? {};
  // The phase goes on through the end of the ring.
  if (query.plot === "phase") y = y.map((phase, at) => (s[at]! >= cut ? phase - y.at(-1)! + y[0]! : phase));
  const looks: Record<Layer["style"], Partial<Series>> = {
    // The rows of another lattice would select the wrong elements.
    plain: { line: "solid", rows: curves.rows },
    dashed: { label: "Frozen", line: "dashed", lineScale: 0.7 },
    grey: { line: "solid", colour: "grey" },
    dots: { label: "MAD-X", symbol: "circle", symbolScale: s.length > 400 ? 0.4 : 0.6 },
  };
  return { label, colour, x: s, y, ...looks[style] };
}

function thinned(series: Series, range: Range, scale: number): Series {
  const { x, y, rows } = series;
  const kept = thinLine(x, y, undefined, range, SAMPLES);
  const pick = (values: Float64Array, factor: number): Float64Array =>
    new Float64Array(kept).map((index) => factor * values[index]!);
  return { ...series, x: pick(x, 1), y: pick(y, scale), rows: rows && kept.map((index) => rows[index]!) };
}
