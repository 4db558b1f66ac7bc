// The pictures of a lattice, for the view and for the exported page.
import { numbersOf, type Table } from "../../../grammars/tfs";
import {
  floorPlan,
  landmarksOf,
  magnetsOf,
  stripFigure,
  surveyOf as floorPointsOf,
  thinLine,
  type Colour,
  type Figure,
  type Magnet,
  type Panel,
  type Range,
  type Series,
} from "../../plots";
import type { Lattice } from "../optics/lattice";
import { CURVES, sampleCurves, type Curves } from "../optics/samples";
import { elementTable } from "../optics/table";
import { surveyOf, surveyTable } from "../survey/survey";

export type OpticsPlot = "beta" | "phase" | "alpha";

/** One set of curves. Dashed ones are frozen, grey ones are out of date, and dots are MAD-X's. */
export interface Layer {
  curves: Curves;
  style: "plain" | "dashed" | "grey" | "dots";
}

type Line = [name: (typeof CURVES)[number], label: string, colour: Colour];

const PLOTS: Record<OpticsPlot, { label: string; weight?: number; lines: Line[] }[]> = {
  beta: [
    {
      label: "β [m]",
      weight: 2,
      lines: [
        ["betx", "β_{x}", "blue"],
        ["bety", "β_{y}", "red"],
      ],
    },
    {
      label: "D [m]",
      lines: [
        ["dx", "D_{x}", "green"],
        ["dy", "D_{y}", "purple"],
      ],
    },
  ],
  phase: [
    {
      label: "μ [2π]",
      lines: [
        ["mux", "μ_{x}", "blue"],
        ["muy", "μ_{y}", "red"],
      ],
    },
  ],
  alpha: [
    {
      label: "α",
      lines: [
        ["alfx", "α_{x}", "blue"],
        ["alfy", "α_{y}", "red"],
      ],
    },
  ],
};

const SAMPLES = 1000;
const MAX_NAMED_OVERLAPS = 8;
/** Of dispersion, in m: less is rounding. */
const FLAT = 1e-9;

export function curvesOf(lattice: Lattice, zoom?: Range): Curves | undefined {
  const { solution } = lattice.optics;
  return solution && sampleCurves(lattice, solution, zoom ?? [0, lattice.rows.at(-1)!.s], SAMPLES);
}

/** Of a twiss table. */
export function curvesOfTable(table: Table): Curves {
  const columns = Object.fromEntries([...CURVES, "s"].map((name) => [name, numbersOf(table, name)!]));
  return { ...columns, rows: Uint32Array.from({ length: table.rowCount }, (_, row) => row) } as Curves;
}

/** Only the points that can be seen at this zoom. With no layers, a figure for the magnets alone. */
export function opticsFigure(layers: Layer[], plot: OpticsPlot, length: number, zoom?: Range): Figure {
  if (!layers.length) return stripFigure([], length);
  const whole: Range = [0, Math.max(...layers.map(({ curves }) => curves.s.at(-1)!))];
  const panels = PLOTS[plot].map(({ label, weight, lines }): Panel => {
    const shown = lines.filter(
      ([name]) => name !== "dy" || layers.some(({ curves }) => curves.dy.some((value) => Math.abs(value) > FLAT)),
    );
    const series = layers.flatMap((layer) => shown.map((line) => seriesOf(layer, line, zoom ?? whole)));
    return { x: { label: "s [m]" }, y: [{ label }], series, weight };
  });
  return { panels, thinned: true };
}

function seriesOf({ curves, style }: Layer, [name, label, colour]: Line, range: Range): Series {
  const kept = thinLine(curves.s, curves[name], undefined, range, SAMPLES);
  const pick = (values: Float64Array): Float64Array => new Float64Array(kept).map((index) => values[index]!);
  const looks: Record<Layer["style"], Partial<Series>> = {
    plain: { line: "solid" },
    dashed: { label: "Frozen", line: "dashed", lineScale: 0.7 },
    grey: { line: "solid", colour: "grey" },
    dots: { label: "MAD-X", symbol: "circle", symbolScale: kept.length > 400 ? 0.4 : 0.6 },
  };
  // The rows of another lattice would select the wrong elements.
  const rows = style === "plain" ? kept.map((index) => curves.rows[index]!) : undefined;
  return { label, colour, x: pick(curves.s), y: pick(curves[name]), rows, ...looks[style] };
}

export interface Strip {
  magnets: Magnet[];
  marks: Panel["marks"];
}

export function stripOfTable(table: Table): Strip {
  return { magnets: magnetsOf(table), marks: landmarksOf(table) };
}

export function stripOf(lattice: Lattice): Strip {
  const { magnets, marks } = stripOfTable(elementTable(lattice));
  const overlaps = lattice.rows.flatMap(({ node, overlap, s }, row): Magnet[] =>
    !node && overlap ? [{ start: s, end: s + overlap, family: "other", sign: 0, row, flagged: true }] : [],
  );
  const named = overlaps
    .slice(0, MAX_NAMED_OVERLAPS)
    .map(({ start, end }) => ({ label: "overlap", x: (start + end) / 2 }));
  return { magnets: [...magnets, ...overlaps], marks: [...(marks ?? []), ...named] };
}

/** Undefined if an angle or a position is not known. */
export function floorFigure(lattice: Lattice): Figure | undefined {
  const survey = surveyOf(lattice);
  if (!survey.places.length) return undefined;
  const figure = floorPlan(floorPointsOf(surveyTable(lattice, survey)));
  const rows = Uint32Array.from(lattice.rows.flatMap(({ node, overlap }, row) => (!node && overlap ? [row] : [])));
  const at = (axis: "x" | "z"): Float64Array => Float64Array.from(rows, (row) => survey.places[row]![axis]);
  if (rows.length)
    figure.panels[0]!.series.push({
      label: "Overlap",
      colour: "orange",
      symbol: "circle",
      symbolScale: 3,
      x: at("z"),
      y: at("x"),
      rows,
    });
  return figure;
}
