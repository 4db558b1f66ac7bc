import { existsSync, rmSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Uri, type ExtensionContext, type WebviewPanel } from "vscode";
import type { Engine } from "../../runner/madx";
import { UserError } from "../../core/project";
import { requireEngine } from "../run/engine";
import { askForMissingValues } from "../run/missingValues";
import { withCancellableProgress } from "../run/progress";
import { runQuietly } from "../run/runs";
import { saveScripts } from "../run/whichJob";
import { createViewerPanel, showTable } from "../tables/viewer";
import type { PlotParams, PlotResult } from "../../protocol";
import { askServer } from "../language/client";

/** One for each statement. */
const panels = new Map<string, WebviewPanel>();

const prepare = async (params: PlotParams): Promise<PlotResult> => askServer("madx/plot", params);

/** The job's own outputs go into the folder too, so the files of the last run stay. Undefined if the user gives up. */
async function runForTable(engine: Engine, params: PlotParams, folder: string): Promise<PlotResult | undefined> {
  await saveScripts();
  const prepared = await prepare({ ...params, folder });
  const { rerun } = prepared;
  if (!rerun) return prepared;
  const result = await askForMissingValues((values) =>
    withCancellableProgress("Running MAD-X for the plot", (signal) =>
      runQuietly({ engine, job: { ...rerun.job, params: values }, out: join(folder, "out") }, signal),
    ),
  );
  if (!result || result.verdict === "stopped") return undefined;
  const table = result.files.find(({ path }) => basename(path) === rerun.file)?.path;
  const complaint = result.problems.find(({ severity }) => severity !== "warning")?.text;
  if (!table)
    throw new UserError(
      `MAD-X wrote no table for this plot: ${complaint ?? result.problems.at(-1)?.text ?? "it did not reach the statement"}`,
    );
  return { ...prepared, files: [table], note: complaint && `MAD-X reported an error before this plot: ${complaint}` };
}

function show(context: ExtensionContext, params: PlotParams, { files, plots, note }: PlotResult): WebviewPanel {
  const [key, content] = [`${params.index} ${params.uri}`, Uri.parse(params.uri)];
  const old = panels.get(key);
  const panel = createViewerPanel("madx.plot", `${basename(content.path)}: plot ${params.index + 1}`, true);
  old?.dispose();
  panels.set(key, panel);
  panel.onDidDispose(() => panels.get(key) === panel && panels.delete(key));
  showTable(context, panel, {
    content,
    plotOnly: true,
    watched: files,
    source() {
      const missing = files.find((path) => !existsSync(path));
      if (missing)
        throw new UserError(`${basename(missing)} has not been written yet. Run the job, and the plot appears here.`);
      return Promise.resolve({ paths: files, plots, note });
    },
  });
  return panel;
}

export async function drawPlot(context: ExtensionContext, params: PlotParams): Promise<void> {
  if (!params.run) return void show(context, params, await prepare(params));
  const engine = await requireEngine();
  if (!engine) return;
  const folder = await mkdtemp(join(tmpdir(), "madxw-plot-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  context.subscriptions.push({ dispose: remove });
  let panel: WebviewPanel | undefined;
  try {
    const result = await runForTable(engine, params, folder);
    panel = result && show(context, params, result);
    panel?.onDidDispose(remove);
  } finally {
    if (!panel) remove();
  }
}
