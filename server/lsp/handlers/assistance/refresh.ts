import type { Script } from "../../../../grammars/madx";
import type { Snapshot } from "../../../features";
import type { Model } from "../../../../core/model";
import type { ServerContext } from "../../context";

const DELAY_MS = 300;

/**
 * An editor asks anew when a file's own text changes. This tells it to when another file of the job or a setting does.
 * Returns the function with which to get the settled snapshot for a request.
 */
export function withRefresh(
  context: ServerContext,
  refresh: (() => unknown) | undefined,
): (uri: string) => Promise<Snapshot> {
  const { workspace } = context;
  // Held weakly, so that no old analysis is kept alive.
  const served = new Map<string, { model: WeakRef<Model>; script: WeakRef<Script> }>();
  let timer: NodeJS.Timeout | undefined;
  const schedule = (): void => {
    clearTimeout(timer);
    if (refresh) timer = setTimeout(() => void Promise.resolve(refresh()).catch(() => {}), DELAY_MS).unref();
  };
  context.onSettingsChanged(schedule);
  workspace.onAnalysed(() => {
    for (const [path, { model, script }] of served) {
      const now = workspace.currentAnalysis(path)?.model;
      if (workspace.isOpen(path) && (!now || now === model.deref())) continue;
      served.delete(path);
      if (now && now.files.get(path)?.file.script === script.deref()) schedule();
    }
  });
  return async (uri) => {
    const snapshot = await workspace.settled(context.pathOf(uri));
    served.set(snapshot.file.path, { model: new WeakRef(snapshot.model), script: new WeakRef(snapshot.file.script) });
    return snapshot;
  };
}
