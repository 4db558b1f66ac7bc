import { basename } from "node:path";
import { Disposable, StatusBarAlignment, ThemeColor, window } from "vscode";
import { describeDuration, hasMissedTargets } from "../../runner/madx";
import { activeRuns, lastRun, onDidChangeActiveRuns } from "./runs";

const REFRESH_MS = 500;

/** While MAD-X runs, the status bar shows where it is and for how long, and a click stops it. Missed targets stay there. */
export function registerRunStatus(): Disposable {
  const item = window.createStatusBarItem("madx.run", StatusBarAlignment.Left);
  item.name = "MAD-X Run";
  let timer: NodeJS.Timeout | undefined;
  const showMissedTargets = (): void => {
    const run = lastRun();
    if (!run || !hasMissedTargets(run.result)) return item.hide();
    item.text = "$(warning) Targets missed";
    item.tooltip = `A MATCH in ${basename(run.job.file)} did not reach its targets`;
    item.command = "workbench.actions.view.problems";
    item.backgroundColor = new ThemeColor("statusBarItem.warningBackground");
    item.show();
  };
  const refresh = (): void => {
    clearTimeout(timer);
    const run = [...activeRuns].at(-1);
    if (!run) return showMissedTargets();
    item.tooltip = "Stop MAD-X";
    item.command = "madx.run.stop";
    item.backgroundColor = undefined;
    const where = run.place ? `${basename(run.place.file)}:${run.place.line}` : basename(run.job.file);
    item.text = `$(loading~spin) MAD-X ${where} · ${describeDuration((Date.now() - run.startedAt) / 1000)}`;
    item.show();
    timer = setTimeout(refresh, REFRESH_MS);
  };
  return Disposable.from(item, onDidChangeActiveRuns(refresh), { dispose: () => clearTimeout(timer) });
}
