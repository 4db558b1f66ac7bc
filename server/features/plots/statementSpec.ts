// What a PLOT statement asks for, in the terms of our own plots.
import type { Command } from "../../../grammars/madx";
import { findCommand } from "../../../core/catalog";
import type { CommandRun, Model } from "../../../core/model";
import type { Colour, CurveSpec, CurvesSpec, Dash, NamedPlot, PointSymbol, Range } from "../../../core/plots";
import { Attributes, commandsBefore, plotOptions } from "./attributes";

const COLOURS: Colour[] = ["ink", "red", "green", "blue", "magenta"];
const DASHES: Dash[] = ["solid", "dashed", "dotted", "dash-dot"];
const SYMBOLS: PointSymbol[] = ["dot", "plus", "star", "circle", "cross"];
const IN_TURN = 100;
const MAX_VARIABLES = 10;
const PIXELS_PER_CENTIMETRE = 900 / 27;

/** Variables that PLOT knows, and that are no columns. */
const ROOTS = new Map(["x", "y"].map((plane) => [`rbet${plane}`, { column: `bet${plane}`, label: `√β_{${plane}}` }]));

const limits = (min: number | undefined, max: number | undefined): Range | undefined =>
  min !== undefined && max !== undefined && min < max ? [min, max] : undefined;

/** The variables of each axis, under its number. VAXIS hides the others, and an axis past the limit ends the list. */
function verticalAxes(plot: Attributes): { index: number; names: readonly string[] }[] {
  const lists = (plot.words("vaxis").length ? ["vaxis"] : ["vaxis1", "vaxis2", "vaxis3", "vaxis4"]).map((name) =>
    plot.words(name),
  );
  let count = 0;
  return lists
    .map((names, index) => ({ index, names }))
    .filter(({ names }) => (count += names.length) <= MAX_VARIABLES && names.length);
}

/** The table's columns that the plot needs; none if it names nothing to draw. */
export function plottedColumns(plot: Attributes): string[] {
  const [x, ys] = [plot.text("haxis"), verticalAxes(plot).flatMap(({ names }) => names)];
  return x && ys.length ? [...new Set([x, ...ys].map((name) => ROOTS.get(name)?.column ?? name.toLowerCase()))] : [];
}

function titleOf(model: Model, run: CommandRun, plot: Attributes): string | undefined {
  if (plot.flag("notitle")) return undefined;
  const statement = commandsBefore(model, run).findLast(({ name }) => name === "title")?.site.statement as
    Command | undefined;
  const argument = statement?.arguments[0];
  return (
    plot.text("title") ??
    (argument?.value?.kind === "string" ? argument.value.value : argument?.text) ??
    run.use?.sequence.name
  );
}

/** A size of SETPLOT's, against MAD-X's own default. */
function scaleOf(options: Attributes, name: string): number | undefined {
  const [given, usual] = [options.number(name), findCommand("setplot")?.attributes.get(name)?.default];
  return given && typeof usual === "number" ? Math.max(0.4, Math.min(3, given / usual)) : undefined;
}

function paperOf(options: Attributes): CurvesSpec["paper"] {
  const pixels = (name: string): number | undefined => {
    const centimetres = options.number(name);
    return centimetres ? Math.round(Math.max(8, Math.min(100, centimetres)) * PIXELS_PER_CENTIMETRE) : undefined;
  };
  const [labelScale, tickScale, legendScale] = ["rscale", "lscale", "ascale"].map((name) => scaleOf(options, name));
  return { width: pixels("xsize"), height: pixels("ysize"), labelScale, tickScale, legendScale };
}

export function statementSpec(model: Model, run: CommandRun): CurvesSpec {
  const [plot, options] = [new Attributes(model, run), plotOptions(model, run)];
  const [style = 1, colour = 1, symbol = 0] = [
    plot.code("style", 1),
    plot.code("colour", IN_TURN),
    plot.code("symbol", 1),
  ];
  let count = 0;
  const curve = (name: string): CurveSpec => {
    const index = count++;
    const pick = <T>(list: T[], code: number): T | undefined => list[code === IN_TURN ? index % list.length : code - 1];
    const root = ROOTS.get(name);
    return {
      y: root ? `sqrt(${root.column})` : name,
      label: root?.label,
      colour: pick(COLOURS, colour) ?? "ink",
      line: pick(DASHES, style) ?? (pick(SYMBOLS, symbol) ? undefined : "solid"),
      symbol: pick(SYMBOLS, symbol),
      bars: Boolean(plot.code("bars", 1)),
      skipZeros: plot.flag("zero_suppr"),
      lineScale: scaleOf(options, "lwidth"),
      symbolScale: scaleOf(options, "sscale"),
    };
  };
  const axes = verticalAxes(plot).map(({ index, names }) => ({
    curves: names.map(curve),
    range: limits(plot.numbers("vmin")[index], plot.numbers("vmax")[index]),
    label: names.every((name) => ROOTS.has(name))
      ? `${names.map((name) => ROOTS.get(name)!.label).join(", ")} [√m]`
      : undefined,
  }));
  return {
    kind: "curves",
    title: titleOf(model, run, plot),
    panels: [{ x: plot.text("haxis")!, xRange: limits(plot.number("hmin"), plot.number("hmax")), axes }],
    range: plot.text("range"),
    noMagnets: plot.flag("noline"),
    noLegend: plot.flag("nolegend"),
    paper: paperOf(options),
  };
}

/** Points, in a colour for each particle: one plot with MULTIPLE, or else one for each. */
export function trackingPlots(spec: CurvesSpec, particles: number[], multiple: boolean): NamedPlot[] {
  const panels = spec.panels.map((panel) => ({
    ...panel,
    axes: panel.axes.map((axis) => ({
      ...axis,
      curves: axis.curves.map((curve): CurveSpec => ({ ...curve, line: undefined, symbol: curve.symbol ?? "dot" })),
    })),
  }));
  return (multiple || !particles.length ? [particles] : particles.map((particle) => [particle])).map((values) => ({
    id: `statement-${values.join("-")}`,
    label: values.length === 1 ? `PLOT, particle ${values[0]}` : "PLOT statement",
    spec: {
      ...spec,
      panels,
      range: undefined,
      sideBySide: true,
      group: "NUMBER",
      groupLabel: "Particle ",
      only: values.length ? [{ column: "NUMBER", values }] : [],
    },
  }));
}
