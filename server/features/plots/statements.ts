import { placeOf, type CommandRun, type Model } from "../../../core/model";
import { UserError } from "../../../core/project";
import type { NamedPlot } from "../../../core/plots";
import { Attributes, plotOptions } from "./attributes";
import { rerunText, TABLE_FILE, type Wanted } from "./rerun";
import { plottedColumns, statementSpec, trackingPlots } from "./statementSpec";
import { makerOf, tableFile, trackFiles } from "./tableFiles";
import { didYouMean, suggest } from "../../../core/catalog";
import type { PlotResult } from "../../../protocol";

/** One PLOT statement, and where its numbers can be had. */
export interface PlotStatement {
  /** In its file. */
  offset: number;
  run: CommandRun;
  plots: NamedPlot[];
  /** The files of an ordinary run that hold its table; none if the job does not write all of it. */
  files: string[];
  /** Absent if only files can give the table. */
  wanted?: Wanted;
}

/** MAD-X does not compute these inside elements. */
const CHROMATIC = /^(w|phi|dmu|dd|ddp)[xy]$/;

function describe(model: Model, run: CommandRun, offset: number): PlotStatement[] {
  const plot = new Attributes(model, run);
  const columns = plottedColumns(plot);
  if (!columns.length) return [];
  const spec = statementSpec(model, run);
  const table = (
    plot.flag("ptc") ? plot.text("ptc_table") || "ptc_twiss" : plot.text("table") || "twiss"
  ).toLowerCase();
  if (table.startsWith("track")) {
    const particles = plot.words("particle").map(Number).filter(Number.isInteger);
    return [
      {
        offset,
        run,
        plots: trackingPlots(spec, particles, plot.flag("multiple")),
        files: trackFiles(model, run, table, particles),
      },
    ];
  }
  const maker = makerOf(model, run, table);
  const asked = (plot.flag("interpolate") || plotOptions(model, run).flag("interpolate")) && columns[0] === "s";
  const interpolated =
    asked && !columns.some((column) => CHROMATIC.test(column)) && maker?.name === "twiss" && table !== "summ"
      ? maker
      : undefined;
  const file = tableFile(model, run, table, spec.range ? [...columns, "name"] : columns);
  return [
    {
      offset,
      run,
      plots: [{ id: "statement", label: "PLOT statement", spec }],
      files: file ? [file] : [],
      wanted: { table, columns, interpolated, range: spec.range },
    },
  ];
}

/** Of a statement that is executed several times, the last execution, whose files are the ones that remain. */
export function plotStatements(model: Model, path: string): PlotStatement[] {
  const runs = model.commands.filter(({ name, site }) => name === "plot" && site.file.path === path);
  const lastRuns = new Map(runs.map((run) => [placeOf(run.site).start, run]));
  return [...lastRuns].sort(([a], [b]) => a - b).flatMap(([offset, run]) => describe(model, run, offset));
}

export function plotChoices({ files, wanted }: PlotStatement): { title: string; run: boolean }[] {
  if (!files.length) return [{ title: "Draw plot (runs MAD-X)", run: true }];
  if (!wanted?.interpolated) return [{ title: "Draw plot", run: false }];
  return [
    { title: "Draw plot (runs MAD-X to interpolate)", run: true },
    { title: "From the last run", run: false },
  ];
}

export function preparePlot(model: Model, { run, plots, files, wanted }: PlotStatement, folder?: string): PlotResult {
  if (!folder || !wanted) {
    const note =
      wanted?.interpolated &&
      "The last run's table has values at the elements' ends only, so these are joined by straight lines.";
    return { plots, files, note };
  }
  // MAD-X would write a column that it does not know as zeros.
  const { type, columns: known } = model.tables.get(wanted.table) ?? {};
  const unknown = type && known && wanted.columns.find((column) => !known.includes(column));
  if (unknown)
    throw new UserError(`The ${wanted.table} table has no column ${unknown}.${didYouMean(suggest(unknown, known))}`);
  const job = { file: model.job.file, cwd: model.job.cwd, text: rerunText(model, run, wanted, folder) };
  return { plots, files: [], rerun: { job, file: TABLE_FILE } };
}
