// Where a study runs: the user's settings, and the choice for one run.
import { window, workspace, type TextDocument, type Uri } from "vscode";
import { EXECUTOR_TITLES, EXECUTORS, isSubmitted, type ExecutorName } from "../../runner/executors";
import { KINDS_WITH_PARTS, resultsFolderOf, type StudyRequest } from "../../runner/studies";

const DETAILS: Record<ExecutorName, string> = {
  local: "Several MAD-X processes in parallel",
  slurm: "One job array, submitted with sbatch. It keeps running if you close the window",
  htcondor: "One cluster of jobs, submitted with condor_submit. It keeps running if you close the window",
};

export function studySettings(study: Uri): Pick<StudyRequest, "processes" | "defaults"> {
  const settings = workspace.getConfiguration("madx.studies", study);
  const given = ["queue", "time", "memory", "madx"].map(
    (key) => [key, settings.get<string>(`cluster.${key}`)] as const,
  );
  return {
    processes: settings.get<number>("processes"),
    defaults: { name: settings.get<ExecutorName>("executor"), ...Object.fromEntries(given.filter(([, text]) => text)) },
  };
}

export async function pickExecutor(): Promise<ExecutorName | undefined> {
  const items = EXECUTORS.map((name) => ({ name, label: EXECUTOR_TITLES[name], detail: DETAILS[name] }));
  return (await window.showQuickPick(items, { placeHolder: "Where to run the study" }))?.name;
}

export function isOnCluster(study: Uri): boolean {
  return isSubmitted(resultsFolderOf(study.fsPath));
}

/** Whether a cluster can help. */
export function hasParts(document: TextDocument): boolean {
  const text = document.getText();
  return KINDS_WITH_PARTS.includes(/"kind"\s*:\s*"([\w-]+)"/.exec(text)?.[1] ?? "") && /"job"\s*:/.test(text);
}
