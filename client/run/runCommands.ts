import { dirname } from "node:path";
import { commands, Disposable, ThemeIcon, Uri, window, type Memento, type Terminal } from "vscode";
import { type JobRequest } from "../../runner/madx";
import { describeError } from "../../core/project";
import { showError } from "../notifications";
import { findEngineOrOffer } from "./engine";
import { engineFailureOf } from "./engineHost";
import { askForMissingValues } from "./missingValues";
import { askForValues } from "./otherValues";
import type { FinishedRun, RunRequest } from "./runs";
import { RunTerminal } from "./runTerminal";
import { jobOfActiveView, jobToRun } from "./whichJob";

let shown: { terminal: Terminal; output: RunTerminal } | undefined;
let previous: Promise<unknown> = Promise.resolve();

export function registerRunCommands(memory: Memento): Disposable {
  const register = (
    id: string,
    complete: (job: JobRequest) => Promise<RunRequest | undefined> | RunRequest,
  ): Disposable =>
    commands.registerCommand(id, (file?: unknown) => runFile(file instanceof Uri ? file : jobOfActiveView(), complete));
  return Disposable.from(
    register("madx.run", (job) => ({ job })),
    register("madx.run.withTwiss", (job) => ({ job, withTwiss: true })),
    register("madx.run.withValues", (job) => askForValues(job, memory)),
    register("madx.run.inFolder", askForFolder),
    window.onDidCloseTerminal((terminal) => terminal === shown?.terminal && (shown = undefined)),
  );
}

async function runFile(
  file: Uri | undefined,
  complete: (job: JobRequest) => Promise<RunRequest | undefined> | RunRequest,
): Promise<FinishedRun | undefined> {
  try {
    // By the time that the user has found a MAD-X, another editor may be active.
    const asked = file ?? window.activeTextEditor?.document.uri;
    const engine = await findEngineOrOffer((chosen) => chosen && void runFile(asked, complete));
    const job = engine && (await jobToRun(file));
    const request = job && (await complete(job));
    if (!engine || !request) return undefined;
    // A new run takes the place of the one in the terminal, which would write the same files.
    shown?.output.stop();
    const current = previous.then(() =>
      askForMissingValues((params) => showTerminal().run(engine, { ...request, job: { ...request.job, params } })),
    );
    previous = current.catch(() => undefined);
    const run = await current;
    if (run?.result.twissFile) await commands.executeCommand("madx.table.open", Uri.file(run.result.twissFile));
    return run;
  } catch (error) {
    // The user has just been asked about that, and has said no.
    if (!engineFailureOf(error).overwritesScript) void showError(describeError(error));
    return undefined;
  }
}

function showTerminal(): RunTerminal {
  if (!shown) {
    const output = new RunTerminal();
    const iconPath = new ThemeIcon("play");
    shown = {
      output,
      terminal: window.createTerminal({ name: "MAD-X Run", pty: output, iconPath, isTransient: true }),
    };
  }
  shown.output.clear();
  shown.terminal.show(true);
  return shown.output;
}

async function askForFolder(job: JobRequest): Promise<RunRequest | undefined> {
  const folders = await window.showOpenDialog({
    title: "Choose a Folder for the Output Files",
    openLabel: "Run",
    defaultUri: Uri.file(job.cwd ?? dirname(job.file)),
    canSelectFiles: false,
    canSelectFolders: true,
  });
  return folders?.[0] && { job, out: folders[0].fsPath };
}
