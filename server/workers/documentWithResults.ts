import { documentOf, fenced, modelOf, type DocumentRequest, type Results } from "../../core/literate";
import { placeOf, type LastRun, type Model, type Site } from "../../core/model";
import { buildFigure, figureSvg } from "../../core/plots";
import { jobFor, UserError } from "../../core/project";
import { allRows } from "../../core/tables";
import { readSoundTable } from "../../runner/files";
import { lastRunOf } from "../../runner/madx";
import { plotStatements } from "../features";

const MOST_PRINTED_LINES = 40;

/** The document, with the last run's results if they are asked for. A result that an edit has outdated is left out. */
export async function documentWithResults(request: DocumentRequest): Promise<string> {
  const lastRun = request.results ? lastRunOf(jobFor(request.path, request.cwd)) : undefined;
  return documentOf(request, lastRun && (await resultsIn(modelOf(request, [lastRun]), lastRun)));
}

async function resultsIn(model: Model, lastRun: LastRun): Promise<Results> {
  const results = new Map<number, string[]>();
  const add = (site: Site, markdown: string): void => {
    const { file, end } = placeOf(site);
    const { line } = file.positionAt(end);
    results.set(line, [...(results.get(line) ?? []), markdown]);
  };
  for (const { site, executions } of lastRun.executionsIn(model, model.job.file)) {
    const lines = executions.flatMap(({ printed = "" }) => printed.split("\n")).filter((line) => line.trim());
    const more = lines.length > MOST_PRINTED_LINES ? [`… and ${lines.length - MOST_PRINTED_LINES} more lines`] : [];
    if (lines.length) add(site, fenced([...lines.slice(0, MOST_PRINTED_LINES), ...more], "text"));
  }
  for (const { run, plots, files } of plotStatements(model, model.job.file)) {
    if (files.length !== 1 || !lastRun.holdsAt(model, run.site) || lastRun.hasChanged(files[0]!)) continue;
    try {
      const table = await readSoundTable(files[0]!);
      for (const { spec } of plots) {
        const svg = figureSvg(buildFigure(table, allRows(table.rowCount), spec, { zooms: [] }));
        add(run.site, `![The plot of the last run](data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")})`);
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      add(run.site, fenced([error.message], "text"));
    }
  }
  return results;
}
