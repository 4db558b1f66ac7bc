import { commands, EventEmitter, type Disposable } from "vscode";
import type { JobRequest, Sent } from "../../runner/madx";
import { describeError } from "../../core/project";
import { showError } from "../notifications";
import { requireEngine } from "../run/engine";
import { EngineHost, engineFailureOf } from "../run/engineHost";
import { askForMissingValues } from "../run/missingValues";

const REPLAY = "Restart and Replay";

/** The one live MAD-X of the window, and the record of what it was sent. */
export class LiveSession implements Disposable {
  private readonly printed = new EventEmitter<string>();
  private readonly noted = new EventEmitter<string>();
  private readonly changed = new EventEmitter<void>();
  readonly onOutput = this.printed.event;
  /** A note from us, not from MAD-X. */
  readonly onNote = this.noted.event;
  /** It has started or ended, or has become busy or idle. */
  readonly onDidChange = this.changed.event;
  /** What MAD-X has completed, in order. */
  statements: string[] = [];
  /** The statement at which MAD-X ended, and why. */
  fatalStatement: Sent["end"];
  cwd = "";
  /** The statements of a session that was cut off, kept for a replay even if the user goes on in a new one. */
  private lost: string[] = [];
  private host: EngineHost | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private interruption = new AbortController();

  get isLive(): boolean {
    return this.host !== undefined;
  }

  get isBusy(): boolean {
    return this.waiting > 0;
  }

  /** Starts a session in `cwd` unless there is one. Undefined if nothing was sent; the user has then been told why. */
  send(text: string, cwd: string, job?: JobRequest): Promise<Sent | undefined> {
    return this.inTurn(() => this.sendNow(text, cwd, job));
  }

  /** As `send`, for an editor's text. It joins the queue at once, though `findJob` may be slow. */
  sendFromEditor(
    text: string,
    findJob: () => Promise<JobRequest & { cwd: string }>,
    onTurn: () => void,
  ): Promise<Sent | undefined> {
    return this.inTurn(async () => {
      const job = await findJob();
      return this.sendNow(text, job.cwd, job, onTurn);
    });
  }

  restart(replay: boolean): Promise<unknown> {
    this.stop();
    return this.inTurn(async () => {
      const script = [...this.lost, ...this.statements].join("\n");
      if (!(await this.start(this.cwd))) return;
      this.lost = [];
      if (!replay) return;
      const sent = await this.deliver(script);
      if (!sent.end) this.noted.fire("Replayed the session's statements.");
    });
  }

  /** Stops what is running, and with it the session: MAD-X ends when it is interrupted. */
  stop(): void {
    this.interrupt();
    if (this.host && !this.isBusy) this.end("The session has ended.");
  }

  /** Asks about the session's state, once MAD-X has finished what it is doing. */
  async ask<T>(query: (session: EngineHost["remote"]) => Promise<T>): Promise<T | undefined> {
    const { host } = this;
    try {
      return host && (await query(host.remote));
    } catch (error) {
      if (!engineFailureOf(error).sessionEnded) throw error;
      if (this.host === host && !this.isBusy) this.endAndOffer(describeError(error));
      return undefined;
    }
  }

  dispose(): void {
    this.host?.dispose();
  }

  private async sendNow(text: string, cwd: string, job?: JobRequest, onTurn?: () => void): Promise<Sent | undefined> {
    if (!this.host && !(await this.start(cwd))) return undefined;
    onTurn?.();
    if (cwd !== this.cwd && /\bfile\b/i.test(text))
      this.noted.fire(`Paths are relative to ${this.cwd}, where the session started.`);
    return askForMissingValues((params) => this.deliver(text, job && { file: job.file, params }));
  }

  private interrupt(): void {
    this.interruption.abort();
    this.interruption = new AbortController();
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T | undefined> {
    const { signal } = this.interruption;
    this.waiting++;
    this.announce();
    const turn = this.queue
      .then(() => (signal.aborted ? undefined : work()))
      .catch((error: unknown) => {
        if (engineFailureOf(error).sessionEnded) this.endAndOffer(describeError(error));
        else this.noted.fire(describeError(error));
        return undefined;
      })
      .finally(() => {
        if (signal.aborted && this.host) this.end("The session has ended.");
        this.waiting--;
        this.announce();
      });
    this.queue = turn;
    return turn;
  }

  private async start(cwd: string): Promise<boolean> {
    const engine = await requireEngine();
    if (!engine) return false;
    const host = new EngineHost();
    await host.remote.startSession({ engine, cwd }).catch((error: unknown) => {
      host.dispose();
      throw error;
    });
    const wasCutOff = this.fatalStatement !== undefined && this.fatalStatement.ending !== "stop" && cwd === this.cwd;
    this.lost = wasCutOff ? [...this.lost, ...this.statements] : [];
    [this.host, this.cwd, this.statements, this.fatalStatement] = [host, cwd, [], undefined];
    this.noted.fire(`A new MAD-X session, in ${cwd}`);
    this.announce();
    return true;
  }

  private async deliver(text: string, job?: Pick<JobRequest, "file" | "params">): Promise<Sent> {
    const { signal } = this.interruption;
    const sent = await this.host!.remote.send(
      { text, job },
      { signal, onProgress: ({ output = "" }) => this.printed.fire(output) },
    );
    if (sent.completed.trim()) this.statements.push(sent.completed.trim());
    if (!sent.end) return sent;
    this.fatalStatement = sent.end;
    if (sent.end.ending === "stop") this.end(sent.end.reason);
    else this.endAndOffer(sent.end.reason, sent.end.ending !== "disposed");
    return sent;
  }

  private end(reason: string): void {
    this.host?.dispose();
    this.host = undefined;
    this.noted.fire(reason);
    this.announce();
  }

  private endAndOffer(reason: string, isUnexpected = true): void {
    // The statements in the queue were meant for the state that is lost.
    if (isUnexpected) this.interrupt();
    this.end(`${reason} To restore its state, use "MAD-X: Restart Session and Replay".`);
    if (!isUnexpected) return;
    void showError(reason, REPLAY).then((choice) => choice && this.restart(true));
  }

  private announce(): void {
    void commands.executeCommand("setContext", "madx.sessionLive", this.isLive);
    void commands.executeCommand("setContext", "madx.sessionBusy", this.isBusy);
    void commands.executeCommand("setContext", "madx.sessionUsed", this.cwd !== "");
    this.changed.fire();
  }
}
