import { basename, relative } from "node:path";
import {
  env,
  commands,
  Disposable,
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  TreeItem,
  TreeItemCollapsibleState,
  Uri,
  window,
} from "vscode";
import {
  describeProblem,
  describeTarget,
  describeVerdict,
  type MatchedConstraint,
  type MatchSummary,
  type RunProblem,
  type TwissSummary,
  type WrittenFile,
} from "../../runner/madx";
import { lastRun, onDidFinishRun, type FinishedRun } from "./runs";
import { formatNumber } from "../../core/numerics";

type Row = TreeItem & { children?: Row[]; value?: string };

const MOST_FILES = 1000;
const VERDICT_ICONS = {
  succeeded: ["pass", "testing.iconPassed"],
  warned: ["warning", "problemsWarningIcon.foreground"],
  failed: ["error", "problemsErrorIcon.foreground"],
  timedOut: ["error", "problemsErrorIcon.foreground"],
  stopped: ["circle-slash", "icon.foreground"],
} as const;

/** The last run: its verdict, tunes, match results and the files that it wrote. */
export function registerResultsView(): Disposable {
  const changed = new EventEmitter<void>();
  let rows: Row[] = [];
  const view = window.createTreeView<Row>("madx.results", {
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getChildren: (row) => row?.children ?? rows,
      getTreeItem: (row) => row,
      getParent: () => undefined,
    },
  });
  const show = async (run: FinishedRun): Promise<void> => {
    const isFirst = rows.length === 0;
    rows = rowsOf(run);
    changed.fire();
    await commands.executeCommand("setContext", "madx.hasRun", true);
    // It is shown once, under the Explorer's files, so that the user finds it.
    if (isFirst) await view.reveal(rows[0]!, { select: false, focus: false });
  };
  const showLog = async (): Promise<void> => {
    const logFile = lastRun()?.logFile;
    if (logFile) await commands.executeCommand("vscode.open", Uri.file(logFile));
  };
  return Disposable.from(
    view,
    onDidFinishRun(show),
    commands.registerCommand("madx.run.showLog", showLog),
    commands.registerCommand("madx.results.copy", ({ value = "" }: Row) => env.clipboard.writeText(value)),
  );
}

function row(label: string, description?: string, icon?: string, children?: Row[]): Row {
  const state = children?.length ? TreeItemCollapsibleState.Collapsed : TreeItemCollapsibleState.None;
  const tooltip = [label, description].filter(Boolean).join(": ");
  return Object.assign(
    new TreeItem(label, state),
    { description, tooltip, children },
    icon && { iconPath: new ThemeIcon(icon) },
  );
}

function rowsOf({ job, result }: FinishedRun): Row[] {
  const { files, matches, twiss, ptcTwiss, problems, outputFolder } = result;
  const values = Object.entries(job.set ?? {}).map(([name, value]) => `${name} = ${value}`);
  const verdict = row(describeVerdict(result), basename(job.file));
  const [icon, colour] = VERDICT_ICONS[result.verdict === "succeeded" && problems.length ? "warned" : result.verdict];
  verdict.iconPath = new ThemeIcon(icon, new ThemeColor(colour));
  verdict.command = {
    title: "Show",
    command: problems.length ? "workbench.actions.view.problems" : "madx.run.showLog",
  };
  return [
    verdict,
    ...problems
      .filter(({ severity }) => severity !== "warning")
      .slice(0, 1)
      .map(errorRow),
    ...(values.length ? [row("Values", values.join(", "), "symbol-variable")] : []),
    ...(twiss ? twissRows(twiss, "") : []),
    ...(ptcTwiss ? twissRows(ptcTwiss, " of PTC") : []),
    ...matches.map((match, index) => matchRow(match, matches.length > 1 ? `Match ${index + 1}` : "Match")),
    ...files.slice(0, MOST_FILES).map((file) => fileRow(file, outputFolder)),
    ...(files.length > MOST_FILES ? [row(`${files.length - MOST_FILES} more files`)] : []),
  ];
}

/** A copy has all digits. */
function withValue(shown: Row, ...values: number[]): Row {
  return Object.assign(shown, { contextValue: "value", value: values.join(", ") });
}

function errorRow(problem: RunProblem): Row {
  const { file, line } = problem.place;
  const selection = { start: { line: line - 1, character: 0 }, end: { line: line - 1, character: 0 } };
  return Object.assign(row(describeProblem(problem).split("\n")[0]!, `${basename(file)}:${line}`, "error"), {
    command: { title: "Show", command: "vscode.open", arguments: [Uri.file(file), { selection }] },
  });
}

const short = (value: number): string => formatNumber(value, 7);

function twissRows({ q1, q2, dq1, dq2 }: TwissSummary, source: string): Row[] {
  return [
    withValue(row(`Tunes${source}`, `${short(q1)}, ${short(q2)}`, "pulse"), q1, q2),
    withValue(row(`Chromaticities${source}`, `${short(dq1)}, ${short(dq2)}`, "graph-line"), dq1, dq2),
  ];
}

function matchRow({ penalty, outcome, constraints, missed, variables }: MatchSummary, label: string): Row {
  const constraintRow = (constraint: MatchedConstraint, icon: string): Row =>
    withValue(
      row(constraint.name, `${short(constraint.final)}, target ${describeTarget(constraint)}`, icon),
      constraint.final,
    );
  const description = missed.length > 0 ? "targets missed" : undefined;
  return row(label, description, missed.length > 0 ? "warning" : "target", [
    // These have rows of their own, since the view is too narrow for them beside the label.
    ...(outcome ? [row(outcome, undefined, "info")] : []),
    ...(penalty === undefined ? [] : [withValue(row("Penalty", short(penalty), "info"), penalty)]),
    ...missed.map((constraint) => constraintRow(constraint, "warning")),
    ...variables.map(({ name, initial, final }) =>
      withValue(row(name, `${short(final)}, from ${short(initial)}`, "symbol-variable"), final),
    ),
    ...constraints.filter((each) => !missed.includes(each)).map((each) => constraintRow(each, "law")),
  ]);
}

function fileRow({ path, bytes, isTable }: WrittenFile, folder: string): Row {
  const size = describeSize(bytes);
  const command = { title: "Open", command: isTable ? "madx.table.open" : "vscode.open", arguments: [Uri.file(path)] };
  return Object.assign(row(relative(folder, path), size, isTable ? "table" : "file"), { command, tooltip: path });
}

function describeSize(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${Math.round(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}
