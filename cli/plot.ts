import { InvalidArgumentError, Option, type Command } from "commander";
import type { Table } from "../grammars/tfs";
import { UserError } from "../core/project";
import { compareTables, differenceTable } from "../core/tables";
import { figureSvg, PLOT_KINDS, type PlotChoice, type PlotKind } from "../core/plots";
import { viewOf } from "../core/tableView";
import { nameList, readReporting, withRowOptions, type RowOptions } from "./tableOptions";
import { deliver } from "./output";

interface Options extends RowOptions, Pick<PlotChoice, "x" | "y" | "y2" | "below" | "group" | "title"> {
  output?: string;
  plot?: string;
  list?: boolean;
  kind?: PlotKind;
  errors?: string[];
  against?: string;
  size?: { width: number; height: number };
}

function sizeArgument(text: string): Options["size"] {
  const [width = 0, height = 0] = /^\d+x\d+$/.test(text) ? text.split("x").map(Number) : [];
  if (Math.min(width, height) < 200 || Math.max(width, height) > 10_000)
    throw new InvalidArgumentError("Write WIDTHxHEIGHT, each from 200 to 10000.");
  return { width, height };
}

async function tableToPlot(path: string, { add, against }: Options): Promise<Table> {
  const table = await readReporting(path, add);
  const reference = against && (await readReporting(against, add));
  return reference ? differenceTable(reference, table, compareTables(reference, table)) : table;
}

async function run(path: string, options: Options): Promise<void> {
  const { x, y, y2, below, group, kind, errors, output, name, keyword, from, to, where } = options;
  if (output && /\.(png|pdf|e?ps|jpe?g)$/i.test(output))
    throw new UserError(`madxw plot writes SVG; name the file ${output.replace(/\w+$/, "svg")}.`);
  const view = viewOf(await tableToPlot(path, options));
  const { plots, firstChoice } = view.summary([]);
  if (options.list)
    return deliver(
      plots.map(({ id, label }) => `${id.padEnd(20)} ${label}\n`),
      undefined,
      [],
    );
  const ownColumns = y ?? y2 ?? below;
  const start: PlotChoice = kind === "heatmap" ? { kind } : { ...firstChoice, ...(ownColumns && { y: [] }) };
  const choice = {
    ...start,
    kind: kind ?? (x ? "line" : start.kind),
    x: x ?? start.x,
    y: y ?? start.y,
    y2,
    below,
    group,
    yErrors: errors,
  };
  const plot = options.plot ?? ((ownColumns ?? x ?? kind ?? group ?? errors) ? choice : (plots[0]?.id ?? firstChoice));
  const figure = view.figure({ query: { derived: [], filter: { name, keyword, from, to, where } }, plot, zooms: [] });
  const svg = figureSvg({ ...figure, title: options.title ?? figure.title, paper: options.size });
  await deliver([svg], output, options.against ? [path, options.against] : [path]);
}

export function define(command: Command): void {
  withRowOptions(
    command
      .description("Draw a TFS table as SVG: the plot that fits it, or the columns that you name")
      .argument("<file>", "the table")
      .option("-o, --output <file>", "the SVG file to write")
      .option("--list", "list the ready plots of this table")
      .addOption(
        new Option("--plot <id>", "one of the ready plots").conflicts([
          "x",
          "y",
          "y2",
          "below",
          "kind",
          "group",
          "errors",
        ]),
      )
      .option("-x, --x <column>", "the horizontal axis")
      .option("-y, --y <columns>", "columns or expressions against the left axis, with commas between them", nameList)
      .option("--y2 <columns>", "against the right axis", nameList)
      .option("--below <columns>", "in a second panel", nameList)
      .option("--errors <columns>", "error bars, in the order of --y", nameList)
      .option("--group <column>", "one curve for each value of this column")
      .addOption(new Option("--kind <kind>", "how the columns are drawn").choices(PLOT_KINDS))
      .option("--against <file>", "plot the differences from this reference table")
      .option("--title <text>", "a title")
      .option("--size <WIDTHxHEIGHT>", "in pixels", sizeArgument),
  ).action(run);
}
