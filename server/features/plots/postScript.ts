import { textSetting, type Model } from "../../../core/model";
import { resolve } from "../../../core/project";
import type { PlotResult } from "../../../protocol";
import { plotStatements, preparePlot } from "./statements";

/** The plots that a job draws into a PostScript file, as far as they are of one table. */
export function drawingOf(model: Model, path: string): PlotResult | undefined {
  const runs = model.commands.filter(({ name }) => name === "plot");
  // The first PLOT names the file for all. EPS files, one for each plot, are numbered.
  const stem = runs[0] && resolve(model.job.cwd, textSetting(runs[0], "file") || "madx");
  const ending = stem && path.startsWith(stem) ? /^(?:\.ps|(\d+)\.eps)$/.exec(path.slice(stem.length)) : null;
  if (!ending) return undefined;
  const statements = [...new Set(runs.map(({ site }) => site.file.path))]
    .flatMap((file) => plotStatements(model, file))
    .filter(({ run }) => !ending[1] || run === runs[Number(ending[1]) - 1]);
  const first = statements.find(({ files }) => files.length) ?? statements[0];
  if (!first) return undefined;
  const plots = statements
    .filter(({ files }) => files.join() === first.files.join())
    .flatMap((statement) => statement.plots)
    .map((plot, index, all) => (all.length > 1 ? { ...plot, id: `plot-${index}`, label: `PLOT ${index + 1}` } : plot));
  return { ...preparePlot(model, first), plots };
}
