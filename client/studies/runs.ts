import { basename } from "node:path";
import {
  Diagnostic,
  EventEmitter,
  languages,
  ProgressLocation,
  Range,
  window,
  workspace,
  type OutputChannel,
  type Uri,
} from "vscode";
import type { ExecutorName } from "../../runner/executors";
import { cancelStudy, studyStatus, type StudyRequest } from "../../runner/studies";
import { isOnCluster, studySettings } from "./executor";
import { reportingErrors, showError, showNote, showWarning, withoutLinks } from "../notifications";
import { requireEngine } from "../run/engine";
import { openResult } from "./results";
import { runInWorker } from "./worker";
import type { StudyHostApi, StudyOutcome } from "../../protocol";

const SHOW_LOG = "Show Log";

/** The studies that are running, one run for each file, and what the last runs had to say. */
export class StudyRuns {
  private readonly running = new Map<string, { controller: AbortController; ended: Promise<void> }>();
  private readonly changes = new EventEmitter<void>();
  private readonly problems = languages.createDiagnosticCollection("madx-study");
  private readonly edits = workspace.onDidChangeTextDocument(({ document }) => this.problems.delete(document.uri));
  private channel: OutputChannel | undefined;
  readonly onDidChange = this.changes.event;

  isRunning(study: Uri): boolean {
    return this.running.has(study.fsPath);
  }

  /** Tasks on a cluster go on. */
  stopWaiting(study: Uri): void {
    this.running.get(study.fsPath)?.controller.abort();
  }

  async cancel(study: Uri): Promise<void> {
    this.stopWaiting(study);
    // It may be about to submit tasks.
    await this.running.get(study.fsPath)?.ended;
    if (isOnCluster(study)) await this.askCluster(study, cancelStudy);
  }

  showStatus(study: Uri): Promise<void> {
    return this.askCluster(study, studyStatus);
  }

  async run(study: Uri, executor?: ExecutorName): Promise<void> {
    // Also for a study of tables, which writes into the workspace. The user is told why there is no engine.
    if (!workspace.isTrusted) return void (await requireEngine());
    if (this.isRunning(study)) return;
    const controller = new AbortController();
    const ended = this.runToEnd(study, executor, controller).finally(() => {
      this.running.delete(study.fsPath);
      this.changes.fire();
    });
    this.running.set(study.fsPath, { controller, ended });
    this.changes.fire();
    await ended;
  }

  dispose(): void {
    for (const { controller } of this.running.values()) controller.abort();
    for (const part of [this.changes, this.problems, this.edits, this.channel]) part?.dispose();
  }

  private async runToEnd(study: Uri, executor: ExecutorName | undefined, controller: AbortController): Promise<void> {
    // The job and the files that it calls are read from the disk too.
    await workspace.saveAll(false);
    this.problems.delete(study);
    const warnings: string[] = [];
    const request = { path: study.fsPath, executor, ...studySettings(study) };
    await this.report(study, await this.withProgress(study, request, controller, warnings), warnings);
  }

  private async askCluster(study: Uri, ask: (request: StudyRequest) => Promise<string>): Promise<void> {
    if (!workspace.isTrusted) return void (await requireEngine());
    await reportingErrors(async () => {
      const answer = await ask({ path: study.fsPath });
      this.log(study, answer);
      void showNote(`${basename(study.fsPath)}: ${answer}`);
    });
    this.changes.fire();
  }

  private log(study: Uri, text: string): void {
    (this.channel ??= window.createOutputChannel("MAD-X Studies")).appendLine(`${basename(study.fsPath)}: ${text}`);
  }

  private withProgress(
    study: Uri,
    request: StudyRequest,
    controller: AbortController,
    warnings: string[],
  ): Thenable<StudyOutcome | undefined> {
    const options = {
      location: ProgressLocation.Notification,
      title: withoutLinks(basename(study.fsPath)),
      cancellable: true,
    };
    return window.withProgress(options, async (bar, token) => {
      token.onCancellationRequested(() => void this.cancel(study));
      if (controller.signal.aborted) return undefined;
      let [shown, stage] = [0, ""];
      const progress = ({ text, fraction = 0 }: { text: string; fraction?: number }): void => {
        // The bar cannot go back, so it shows the first pass only of a fit's many.
        bar.report({
          message: withoutLinks(`${stage}${text}`),
          increment: fraction > shown ? 100 * (fraction - shown) : undefined,
        });
        shown = Math.max(shown, fraction);
      };
      const note: StudyHostApi["note"] = ({ text, kind }) => {
        if (kind === "stage") stage = `${text}. `;
        this.log(study, text);
        // Tasks may have been submitted.
        this.changes.fire();
      };
      const warn = (text: string): void => {
        warnings.push(text);
        this.log(study, `warning: ${text}`);
      };
      return runInWorker(request, { engine: requireEngine, progress, note, warn }, controller.signal);
    });
  }

  private async report(study: Uri, outcome: StudyOutcome | undefined, warnings: string[]): Promise<void> {
    if (!outcome)
      return this.log(
        study,
        isOnCluster(study)
          ? "Stopped waiting. The study keeps running on the cluster."
          : "Cancelled. Earlier results are unchanged.",
      );
    const offerLog = (choice: string | undefined): void => void (choice && this.channel?.show(true));
    if ("error" in outcome) {
      const { error, place } = outcome;
      this.log(study, error);
      if (place) {
        const { line, character, problem } = place;
        const range = (await workspace.openTextDocument(study)).lineAt(line).range;
        this.problems.set(study, [
          Object.assign(new Diagnostic(new Range(line, character, line, range.end.character), problem), {
            source: "MAD-X study",
          }),
        ]);
      }
      const text = place ? `${basename(study.fsPath)}, line ${place.line + 1}: ${place.problem}` : error;
      return void showError(text, SHOW_LOG).then(offerLog);
    }
    for (const line of outcome.summary) this.log(study, line);
    await openResult(outcome.files[0]!);
    const more = warnings.length > 1 ? ` (and ${warnings.length - 1} more warnings)` : "";
    if (warnings[0]) void showWarning(warnings[0] + more, SHOW_LOG).then(offerLog);
    else window.setStatusBarMessage(`$(check) ${outcome.summary[0]}`, 10_000);
  }
}
