import { basename, dirname, sep } from "node:path";
import {
  commands,
  MarkdownString,
  StatusBarAlignment,
  window,
  workspace,
  type ExtensionContext,
  type QuickPickItem,
  type Uri,
} from "vscode";
import type { ChooseJobParams, JobResult } from "../../protocol";
import type { Job } from "../../core/project";
import { onDidAnalyse, onWillStart, askServer, tellServer } from "./client";

const CHOICES_KEY = "madx.chosenJobs";

/** The job as part of which a file is checked, with its working directory, and the other jobs that call the file. */
export async function jobOf(uri: Uri): Promise<JobResult> {
  return askServer("madx/job", { uri: uri.toString() });
}

/** Shows the active file's job in the status bar, and lets the user pick another. */
export function showJobs(context: ExtensionContext): void {
  const item = window.createStatusBarItem("madx.job", StatusBarAlignment.Right, 101);
  Object.assign(item, { name: "MAD-X Job", command: "madx.chooseJob" });
  const jobs = new Map<string, Job>();
  const choices = (): Record<string, string> => context.workspaceState.get(CHOICES_KEY, {});
  const choose = async (params: ChooseJobParams): Promise<void> => tellServer("madx/chooseJob", params);

  const update = (): void => {
    const document = window.activeTextEditor?.document;
    const job = document?.languageId === "madx" && !document.isUntitled ? jobs.get(document.uri.toString()) : undefined;
    if (!job) return item.hide();
    const runsElsewhere = job.cwd !== dirname(job.file);
    const label = basename(job.file) + (runsElsewhere ? ` in ${basename(job.cwd)}${sep}` : "");
    item.text = job.isFragment ? "$(question) No job" : `$(target) ${label.replaceAll("$(", "\\$(")}`;
    const explanation = job.isFragment
      ? "This file looks like a part of a job, but no job that calls it was found. Undefined names are therefore not reported."
      : `This file is checked as MAD-X would read it in ${workspace.asRelativePath(job.file)}. The working directory is ${job.cwd}.`;
    item.tooltip = new MarkdownString().appendText(`${explanation} Click to choose a job.`);
    item.show();
  };

  const pick = async (): Promise<void> => {
    const uri = window.activeTextEditor?.document.uri;
    if (!uri) return;
    const { job, callers } = await jobOf(uri);
    const entry = (file: string, detail?: string): QuickPickItem & { file: string | undefined } => ({
      label: `$(${file === job.file ? "check" : "blank"}) ${basename(file)}`,
      description: detail ?? workspace.asRelativePath(file),
      file,
    });
    const automatic = { label: "$(search) Find the job automatically", file: undefined };
    const items = [
      ...callers.map((file) => entry(file)),
      entry(uri.fsPath, "this file by itself"),
      ...(uri.toString() in choices() ? [automatic] : []),
    ];
    const picked = await window.showQuickPick(items, {
      title: `Job of ${basename(uri.fsPath)}`,
      placeHolder: "Check and run this file as part of…",
      matchOnDescription: true,
    });
    if (!picked) return;
    await context.workspaceState.update(
      CHOICES_KEY,
      JSON.parse(JSON.stringify({ ...choices(), [uri.toString()]: picked.file })),
    );
    await choose({ uri: uri.toString(), job: picked.file });
  };

  context.subscriptions.push(
    item,
    commands.registerCommand("madx.chooseJob", pick),
    window.onDidChangeActiveTextEditor(update),
    onDidAnalyse(({ uri, job }) => {
      jobs.set(uri, job);
      update();
    }),
    // A server that starts, or starts again, knows nothing of the choices.
    onWillStart((client) =>
      client.onDidChangeState(() => {
        if (client.isRunning()) for (const [uri, job] of Object.entries(choices())) void choose({ uri, job });
      }),
    ),
  );
}
