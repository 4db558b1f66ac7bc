import type { Analysis } from "../../features";
import type { Part } from "../context";
import type { AnalysedParams } from "../../../protocol";
import { holdsMadx, jobFor, locate } from "../../../core/project";
import { onNotification, onRequest } from "../requests";

export const jobs: Part = (context) => {
  const { connection, workspace, client } = context;
  onRequest(connection, "madx/job", async ({ uri }) => {
    const path = context.pathOf(uri);
    const { job } = (await workspace.settled(path)).model;
    const { callers } = await workspace.finder.knownCallersOf(path);
    return { job, callers: [...new Set([job.file, ...callers])].filter((file) => file !== path) };
  });
  onRequest(connection, "madx/ownJob", ({ uri }) => jobFor(context.pathOf(uri)));
  onNotification(connection, "madx/chooseJob", ({ uri, job }) =>
    workspace.chooseJob(context.pathOf(uri), job ? locate(job) : undefined),
  );
  onRequest(connection, "madx/isScript", async ({ uri }) => {
    const path = context.pathOf(uri);
    return (
      holdsMadx(path) ||
      workspace.analyses.some(({ model }) => model.files.has(path)) ||
      (await workspace.finder.callersOf(path)).length > 0
    );
  });

  const announced = new WeakMap<Analysis, Set<string>>();
  let refresh: NodeJS.Timeout | undefined;
  workspace.onAnalysed(() => {
    for (const path of workspace.openPaths) {
      const analysis = workspace.currentAnalysis(path);
      if (!analysis || announced.get(analysis)?.has(path)) continue;
      announced.set(analysis, (announced.get(analysis) ?? new Set<string>()).add(path));
      void connection.sendNotification("madx/analysed", {
        uri: context.uriOf(path),
        job: analysis.model.job,
      } satisfies AnalysedParams);
      clearTimeout(refresh);
      refresh = setTimeout(refreshDecorations, REFRESH_DELAY_MS).unref();
    }
  });

  /** An edit in one file changes what is shown in the others of its job. */
  function refreshDecorations(): void {
    const { codeLens, inlayHint, semanticTokens } = client.workspace ?? {};
    const wanted = { codeLens, inlayHint, semanticTokens };
    for (const [name, support] of Object.entries(wanted)) {
      if (support?.refreshSupport) connection.sendRequest(`workspace/${name}/refresh`).catch(() => {});
    }
  }
  return {};
};

const REFRESH_DELAY_MS = 300;
