import {
  Disposable,
  EventEmitter,
  ThemeIcon,
  window,
  type Memento,
  type Terminal,
  type TerminalDimensions,
} from "vscode";
import { highlighted, styled, withTerminalLineEnds } from "../run/terminalText";
import { LineEditor } from "./lineEditor";
import type { LiveSession } from "./liveSession";
import { askServer } from "../language/client";
import { reportingErrors } from "../notifications";

const [PROMPT, CONTINUATION] = ["X:> ", "... "];
const HISTORY = "madx.session.history";
const MOST_LINES_ECHOED = 6;

/** Shows what the session is sent and prints, and takes typed statements. Closing it ends the session. */
export class SessionTerminal implements Disposable {
  private readonly written = new EventEmitter<string>();
  private readonly editor: LineEditor;
  private readonly listeners: Disposable;
  private terminal: Terminal | undefined;
  /** Holds what is written until the terminal has opened. */
  private early: string | undefined = "";
  private columns = 80;
  /** The row of the drawn line on which the cursor stands. */
  private row = 0;
  /** The typed lines of an unfinished statement. */
  private pending: string[] = [];
  /** Keys are handled in order, though Enter waits for the language server. */
  private input = Promise.resolve();

  constructor(
    private readonly session: LiveSession,
    private readonly memory: Memento,
    private readonly submit: (text: string) => void,
  ) {
    this.editor = new LineEditor(memory.get<string[]>(HISTORY, []));
    this.listeners = Disposable.from(
      session.onOutput((text) => this.print(highlighted(text))),
      session.onNote((text) => this.print(`${styled("blue", text)}\n`)),
      session.onDidChange(() => this.print("")),
    );
  }

  show(keepFocus: boolean): void {
    const resize = (size?: TerminalDimensions): void => void (this.columns = size?.columns ?? this.columns);
    this.terminal ??= window.createTerminal({
      name: "MAD-X Session",
      iconPath: new ThemeIcon("debug-console"),
      isTransient: true,
      pty: {
        onDidWrite: this.written.event,
        setDimensions: resize,
        handleInput: (data: string) =>
          void (this.input = this.input.then(() => reportingErrors(() => this.handleInput(data)))),
        open: (size?: TerminalDimensions) => {
          resize(size);
          this.written.fire(this.early ?? "");
          [this.early, this.row] = [undefined, 0];
          this.print("");
        },
        close: () => {
          [this.terminal, this.early] = [undefined, ""];
          this.session.stop();
        },
      },
    });
    this.terminal.show(keepFocus);
  }

  /** Shows statements that come from an editor as if they had been typed. */
  echo(text: string): void {
    const lines = text.split(/\r?\n/).filter((line) => !/^\s*(?:$|!|\/\/)/.test(line));
    const more = lines.length - MOST_LINES_ECHOED;
    const shown = more > 1 ? [...lines.slice(0, MOST_LINES_ECHOED), styled("dim", `(${more} more lines)`)] : lines;
    this.print(
      shown.map((line, index) => `${styled("green", index ? CONTINUATION : PROMPT)}${line.slice(0, 500)}\n`).join(""),
    );
  }

  dispose(): void {
    this.listeners.dispose();
    this.terminal?.dispose();
  }

  private async handleInput(data: string): Promise<void> {
    for (const event of this.editor.feed(data)) {
      if (event === "endOfInput") this.terminal?.dispose();
      else if (event === "interrupt") this.interrupt();
      else await this.enter(event.entered);
    }
    this.print("");
  }

  private interrupt(): void {
    const typed = this.editor.take();
    if (this.session.isBusy && !typed && this.pending.length === 0) return this.session.stop();
    this.print(`${this.prompt()}${typed}^C\n`);
    this.pending = [];
  }

  private async enter(line: string): Promise<void> {
    this.print(`${this.prompt()}${line}\n`);
    this.editor.remember(line);
    void this.memory.update(HISTORY, this.editor.history);
    const text = [...this.pending, line].join("\n");
    const isUnfinished = await askServer("madx/text/isUnfinished", { text });
    if (isUnfinished && !line.trim())
      this.print(
        styled("dim", "The statement is missing a `;` or a brace. Finish it, or press Ctrl+C to discard it.\n"),
      );
    this.pending = isUnfinished ? [text] : [];
    if (!isUnfinished && text.trim()) this.submit(text);
  }

  private prompt(): string {
    return styled("green", this.pending.length ? CONTINUATION : PROMPT);
  }

  /** Writes whole lines above the line being typed, and draws that again. */
  private print(lines: string): void {
    if (this.early !== undefined) return void (this.early += withTerminalLineEnds(lines));
    const up = (rows: number): string => (rows ? `\x1b[${rows}A` : "");
    const { text, cursor } = this.editor;
    let output = `${up(this.row)}\r\x1b[J${withTerminalLineEnds(lines)}`;
    this.row = 0;
    if (!this.session.isBusy || text) {
      const [end, position] = [PROMPT.length + text.length, PROMPT.length + cursor];
      this.row = Math.floor(position / this.columns);
      // The space makes a full row wrap now, so that the cursor's row is known.
      output += `${this.prompt()}${text} ${up(Math.floor(end / this.columns) - this.row)}\x1b[${(position % this.columns) + 1}G`;
    }
    this.written.fire(output);
  }
}
