import { basename } from "node:path";
import { Disposable, StatusBarAlignment, window } from "vscode";
import { describeDuration } from "../../runner/madx/verdict";
import { activeRuns, onDidChangeActiveRuns } from "./runs";

const REFRESH_MS = 500;

/** While MAD-X runs, the status bar shows where it is and for how long, and a click stops it. */
export function registerRunStatus(): Disposable {
  const item = window.createStatusBarItem("madx.run", StatusBarAlignment.Left);
  item.name = "MAD-X Run";
  item.command = "madx.run.stop";
  item.tooltip = "Stop MAD-X";
  let timer: NodeJS.Timeout | undefined;
  const refresh = (): void => {
    clearTimeout(timer);
    const run = [...activeRuns].at(-1);
    if (!run) return item.hide();
    const where = run.place ? `${basename(run.place.file)}:${run.place.line}` : basename(run.job.file);
    item.text = `$(loading~spin) MAD-X ${where} · ${describeDuration((Date.now() - run.startedAt) / 1000)}`;
    item.show();
    timer = setTimeout(refresh, REFRESH_MS);
  };
  return Disposable.from(item, onDidChangeActiveRuns(refresh), { dispose: () => clearTimeout(timer) });
}
