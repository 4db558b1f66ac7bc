import { InvalidArgumentError, Option, type Command } from "commander";
import type { Table } from "../grammars/tfs";
import { UserError, writeOutput } from "../core/project";
import { compareTables, differenceTable } from "../core/tables";
import {
  figureSvg,
  PLOT_KINDS,
  type AxisSetting,
  type AxisSettings,
  type PlotChoice,
  type PlotKind,
} from "../core/plots";
import { viewOf, type TableSummary } from "../core/tableView";
import { figureBytes } from "../runner/files";
import { nameList, numberArgument, readReporting, withRowOptions, type RowOptions } from "./tableOptions";
import { deliver } from "./output";

interface Options
  extends
    RowOptions,
    Pick<PlotChoice, "x" | "y" | "y2" | "below" | "group" | "title" | "colour" | "bins" | "order" | "equalAxes"> {
  output?: string;
  plot?: string;
  list?: boolean;
  kind?: PlotKind;
  errors?: string[];
  against?: string;
  log?: string[];
  xLabel?: string;
  yLabel?: string;
  colourLabel?: string;
  xLimits?: AxisSetting;
  yLimits?: AxisSetting;
  colourLimits?: AxisSetting;
  size?: { width: number; height: number };
}

function sizeArgument(text: string): Options["size"] {
  const [width = 0, height = 0] = /^\d+x\d+$/.test(text) ? text.split("x").map(Number) : [];
  if (Math.min(width, height) < 200 || Math.max(width, height) > 10_000)
    throw new InvalidArgumentError("Write WIDTHxHEIGHT, each from 200 to 10000.");
  return { width, height };
}

const AXES = ["x", "y", "colour"] as const;

function limitsArgument(text: string): AxisSetting {
  const parts = text.split(/[:,]/);
  if (parts.length !== 2) throw new InvalidArgumentError("Write MIN:MAX. One of the two may be left out.");
  const [min, max] = parts.map((part) => (part.trim() ? numberArgument(part) : undefined));
  return { min, max };
}

function logArgument(text: string, earlier: string[] = []): string[] {
  const names = nameList(text, earlier);
  if (names.every((name) => AXES.some((axis) => axis === name))) return names;
  throw new InvalidArgumentError("Name x, y or colour, separated by commas.");
}

const countUpTo =
  (most: number) =>
  (text: string): number => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Write a whole number from 1 to ${most}.`);
  };

function axesOf(options: Options): AxisSettings {
  const settingOf = (axis: (typeof AXES)[number]): AxisSetting => ({
    ...options[`${axis}Limits`],
    label: options[`${axis}Label`],
    log: options.log?.includes(axis) || undefined,
  });
  return Object.fromEntries(AXES.map((axis) => [axis, settingOf(axis)]));
}

/** The id of a ready plot, or the user's own columns. */
function chosenPlot(options: Options, { plots, firstChoice }: TableSummary): string | PlotChoice {
  const { x, y, y2, below, group, kind, errors, colour, bins, order, equalAxes } = options;
  const ownColumns = y ?? y2 ?? below;
  if (options.plot) return options.plot;
  if (!(ownColumns ?? x ?? kind ?? group ?? errors ?? colour ?? bins ?? order ?? equalAxes))
    return plots[0]?.id ?? firstChoice;
  const ready = plots.find(({ choice }) => choice?.kind === (order ? "tunes" : kind))?.choice;
  const usual = !ownColumns && !x && ready ? ready : { ...firstChoice, ...(ownColumns && { y: [] }) };
  const start: PlotChoice = kind === "heatmap" ? { kind } : usual;
  const implied = (bins && "histogram") || (order && "tunes") || (x && "line") || start.kind;
  const given = { x, y, y2, below, group, colour, bins, order, equalAxes, yErrors: errors };
  const changes = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return { ...start, ...(colour && { colourLabel: undefined }), ...changes, kind: kind ?? implied };
}

async function tableToPlot(path: string, { add, against }: Options): Promise<Table> {
  const table = await readReporting(path, add);
  const reference = against && (await readReporting(against, add));
  return reference ? differenceTable(reference, table, compareTables(reference, table)) : table;
}

async function run(path: string, options: Options): Promise<void> {
  const { output, name, keyword, from, to, where } = options;
  const ending = /\.(\w+)$/.exec(output ?? "")?.[1]?.toLowerCase() ?? "";
  if (/^(e?ps|jpe?g|gif|tiff?|webp)$/.test(ending))
    throw new UserError(`madxw plot cannot write .${ending} files. Use the extension .svg, .png or .pdf.`);
  const view = viewOf(await tableToPlot(path, options));
  const summary = view.summary([]);
  if (options.list)
    return deliver(
      summary.plots.map(({ id, label }) => `${id.padEnd(20)} ${label}\n`),
      undefined,
      [],
    );
  const query = { derived: [], filter: { name, keyword, from, to, where } };
  const drawn = view.figure({ query, plot: chosenPlot(options, summary), zooms: [], axes: axesOf(options) });
  const figure = { ...drawn, title: options.title ?? drawn.title, paper: options.size };
  const inputs = options.against ? [path, options.against] : [path];
  if (ending === "png" || ending === "pdf") writeOutput(output!, await figureBytes(figure, ending), inputs);
  else await deliver([figureSvg(figure)], output, inputs);
}

export function define(command: Command): void {
  withRowOptions(
    command
      .description("Draw a TFS table as SVG, PNG or PDF: its default plot, or the columns that you choose")
      .argument("<file>", "the table")
      .option("-o, --output <file>", "the file to write; its extension (.svg, .png or .pdf) sets the format")
      .option("--list", "list the predefined plots of this table")
      .addOption(
        new Option("--plot <id>", "draw one of the predefined plots").conflicts([
          "x",
          "y",
          "y2",
          "below",
          "kind",
          "group",
          "errors",
          "colour",
          "bins",
          "order",
          "equalAxes",
        ]),
      )
      .option("-x, --x <column>", "the column on the horizontal axis")
      .option("-y, --y <columns>", "columns or expressions on the left axis, separated by commas", nameList)
      .option("--y2 <columns>", "columns on the right axis", nameList)
      .option("--below <columns>", "columns in a second panel", nameList)
      .option("--errors <columns>", "columns for the error bars, in the order of --y", nameList)
      .option("--group <column>", "one curve for each value of this column")
      .addOption(new Option("--kind <kind>", "how the columns are drawn").choices(PLOT_KINDS))
      .option("--colour <column>", "colour the points by this column or expression, with a colour bar")
      .option("--bins <count>", "the number of bins of a histogram", countUpTo(1000))
      .option("--order <order>", "the highest order of the resonance lines in a tune diagram", countUpTo(20))
      .option("--equal-axes", "use the same scale on both axes")
      .option("--x-label <text>", "the label of the horizontal axis; _{…} is a subscript and ^{…} a superscript")
      .option("--y-label <text>", "the label of the left axis")
      .option("--colour-label <text>", "the label of the colour bar")
      .option("--x-limits <min:max>", "the limits of the horizontal axis; one may be left out", limitsArgument)
      .option("--y-limits <min:max>", "the limits of the left axis", limitsArgument)
      .option("--colour-limits <min:max>", "the limits of the colour bar", limitsArgument)
      .option("--log <axes>", "log scales: x, y or colour, separated by commas", logArgument)
      .option("--against <file>", "plot the differences from this reference table")
      .option("--title <text>", "a title")
      .option("--size <WIDTHxHEIGHT>", "in pixels", sizeArgument),
  ).action(run);
}
