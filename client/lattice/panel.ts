import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import {
  Disposable,
  env,
  Uri,
  ViewColumn,
  window,
  workspace,
  type TextEditorSelectionChangeEvent,
  type WebviewPanel,
} from "vscode";
import type { LatticeApi, LatticeHostApi, LatticePageApi, LatticeRequest, Remote } from "../../protocol";
import type { SequenceAtStepId } from "../../core/lattice";
import { runSettingsOf, tableOfRun } from "../../runner/madx";
import { writeOutput } from "../../core/project";
import { onDidAnalyse, askServer, tellServer } from "../language/client";
import { reportingErrors } from "../notifications";
import { askWhereToSave, hostPage, tabIcon } from "../pages/host";
import { requireEngine } from "../run/engine";
import { withCancellableProgress } from "../run/progress";
import { runQuietly } from "../run/runs";
import { saveScripts } from "../run/whichJob";
import { applyValues, showSource } from "./source";

interface Target {
  /** The file of the job that was last heard of. */
  uri: string;
  /** The path of the job's own file. */
  job: string;
  sequenceAtStep: SequenceAtStepId;
  title: string;
}

let lastId = 0;

/** One lattice view. The server computes; this passes messages, and does what needs the editor. */
export class LatticePanel {
  private readonly id = ++lastId;
  private readonly panel: WebviewPanel;
  private readonly page: Remote<LatticePageApi>;
  private row: number | undefined;
  private isRunning = false;

  constructor(
    extensionUri: Uri,
    private readonly target: Target,
    onClosed: () => void,
  ) {
    const place = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    this.panel = window.createWebviewPanel("madx.lattice", `Lattice ${target.title}`, place, {
      retainContextWhenHidden: true,
    });
    this.panel.iconPath = tabIcon(extensionUri, "script");
    this.page = hostPage<LatticePageApi, object>(this.panel, {
      extensionUri,
      page: "lattice",
      api: this.api(),
      content: this.exportContent,
      inputs: () => this.ask("inputFiles"),
    });
    const listeners = Disposable.from(
      onDidAnalyse(({ uri, job }) => {
        if (job.file !== target.job) return;
        target.uri = uri;
        if (this.panel.visible) this.tell((page) => page.refresh());
      }),
      this.panel.onDidChangeViewState(() => this.panel.visible && this.tell((page) => page.refresh())),
      window.onDidChangeTextEditorSelection((event) => void this.follow(event).catch(() => undefined)),
    );
    this.panel.onDidDispose(() => {
      listeners.dispose();
      onClosed();
      tellServer("madx/lattice/close", { view: this.id }).catch(() => undefined);
    });
  }

  get isActive(): boolean {
    return this.panel.active;
  }

  get job(): string {
    return this.target.job;
  }

  shows(job: string, sequence: string): boolean {
    return job === this.target.job && sequence === this.target.sequenceAtStep.sequence;
  }

  reveal(uri: string, sequenceAtStep: SequenceAtStepId): void {
    Object.assign(this.target, { uri, sequenceAtStep });
    this.panel.reveal(undefined, true);
    this.tell((page) => page.refresh(sequenceAtStep));
  }

  /** Shows the lattice as it is just before a statement of the job's trace, or again as it was chosen. */
  showBefore(job: string, beforeStatement: number | undefined): void {
    if (job !== this.target.job) return;
    const sequenceAtStep = { ...this.target.sequenceAtStep, beforeStatement };
    Object.assign(this.target, { sequenceAtStep });
    this.tell((page) => page.refresh(sequenceAtStep));
  }

  async runMadx(): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    this.tell((page) => page.setRunning(true));
    const folder = mkdtempSync(join(tmpdir(), "madxw-optics-"));
    await reportingErrors(async () => {
      const engine = await requireEngine();
      if (!engine) return;
      await saveScripts();
      const settings = runSettingsOf(await this.ask("madxRun"), engine, folder);
      const result = await withCancellableProgress(`Computing the optics with MAD-X`, (signal) =>
        runQuietly(settings, signal),
      );
      if (result && result.verdict !== "stopped") await this.ask("madxResult", tableOfRun(result));
    });
    rmSync(folder, { recursive: true, force: true });
    this.isRunning = false;
    this.tell((page) => page.setRunning(false).then(() => page.refresh()));
  }

  export(format: "madx" | "html"): Promise<void> {
    return reportingErrors(async () => {
      const text = await this.ask("exported", format);
      const file = await askWhereToSave(this.exportContent, format);
      if (!file) return;
      writeOutput(file.fsPath, text, await this.ask("inputFiles"));
      if (format === "madx") await window.showTextDocument(await workspace.openTextDocument(file), ViewColumn.One);
      else window.setStatusBarMessage("The lattice has been exported.", 4000);
    });
  }

  /** Exports are offered a name of their own, never that of a script. */
  private get exportContent(): Uri {
    return Uri.file(
      join(dirname(this.target.job), `${this.target.sequenceAtStep.sequence.replace(/[^\w.-]/g, "_")}-lattice`),
    );
  }

  private api(): { [Method in keyof LatticeHostApi]: (...argument: Parameters<LatticeHostApi[Method]>) => unknown } {
    return {
      show: async (query) => ({
        ...(await this.ask("show", query)),
        ...(!workspace.isTrusted && { whyNoMadx: "MAD-X is not run in an untrusted workspace." }),
      }),
      locate: (query) => this.ask("locate", query),
      cells: (query) => this.ask("cells", query),
      nameOf: (row) => this.ask("nameOf", row),
      knobDetails: (key) => this.ask("knobDetails", key),
      knobsOfRow: (row) => this.ask("knobsOfRow", row),
      reach: (request) => this.ask("reach", request),
      stretch: (what) => this.ask("stretch", what),
      freeze: (isOn) => this.ask("freeze", isOn),
      ready: () => this.target.sequenceAtStep,
      goToRow: ({ row, focus }) =>
        reportingErrors(async () => {
          this.row = row;
          const place = await this.ask("sourceOf", row);
          if (place) await showSource(place, this.panel.viewColumn, focus);
        }),
      goTo: (place) => reportingErrors(() => showSource(place, this.panel.viewColumn, true)),
      apply: () =>
        reportingErrors(async () => {
          const edits = await this.ask("edits");
          await applyValues(edits);
          // With the focus in the script, Undo is one key away.
          const [first] = edits;
          if (first)
            await showSource(
              { ...first, range: { start: first.range.start, end: first.range.start } },
              this.panel.viewColumn,
              true,
            );
        }),
      runMadx: () => this.runMadx(),
      forgetMadx: () => this.ask("madxResult", undefined).then(() => this.page.refresh()),
      export: (format) => this.export(format),
      copy: (text) => env.clipboard.writeText(text),
    };
  }

  private async follow({ textEditor, selections }: TextEditorSelectionChangeEvent): Promise<void> {
    const { document } = textEditor;
    // Going to the source of a row moves the cursor too, in an editor that lacks the focus.
    if (!this.panel.visible || this.panel.active || document.languageId !== "madx" || !selections[0]) return;
    const { line, character } = selections[0].active;
    const row = await this.ask("rowAt", {
      uri: document.uri.toString(),
      position: { line, character },
      current: this.row,
    });
    if (typeof row === "number") await this.page.select((this.row = row));
  }

  private async ask<Method extends keyof LatticeApi>(
    method: Method,
    ...[argument]: Parameters<LatticeApi[Method]>
  ): Promise<ReturnType<LatticeApi[Method]>> {
    const request: LatticeRequest = { view: this.id, uri: this.target.uri, method, argument };
    return askServer("madx/lattice", request) as Promise<ReturnType<LatticeApi[Method]>>;
  }

  /** The call fails if the page has been closed, which does no harm. */
  private tell(message: (page: Remote<LatticePageApi>) => Promise<void>): void {
    message(this.page).catch(() => undefined);
  }
}
