// eslint-disable-next-line no-control-regex
const KEY = /\x1b(?:\[[\d;]*[~A-Za-z]|O[A-Z]|.)?|\r\n|[^]/gu;
const MOST_HISTORY = 500;

export type LineEvent = { entered: string } | "interrupt" | "endOfInput";

/** The line being typed in a terminal, with the usual keys and a history. It draws nothing. */
export class LineEditor {
  text = "";
  cursor = 0;
  private draft = "";
  /** How far back in the history the line is. */
  private age = 0;

  constructor(readonly history: string[]) {}

  *feed(data: string): Generator<LineEvent> {
    for (const [key] of data.matchAll(KEY)) {
      if (/^[\r\n]/.test(key)) yield { entered: this.take() };
      else if (key === "\x03") yield "interrupt";
      else if (key === "\x04" && !this.text) yield "endOfInput";
      else this.edit(key.replace("\x1bO", "\x1b["));
    }
  }

  take(): string {
    const { text } = this;
    [this.text, this.cursor, this.age] = ["", 0, 0];
    return text;
  }

  remember(line: string): void {
    if (line.trim() && this.history.at(-1) !== line && this.history.push(line) > MOST_HISTORY) this.history.shift();
  }

  private edit(key: string): void {
    const { text, cursor } = this;
    const wordStart = text.slice(0, cursor).search(/[\w.]*[^\w.]*$/);
    const wordEnd = cursor + /^[^\w.]*[\w.]*/.exec(text.slice(cursor))![0].length;
    const moveTo = (position: number): void => void (this.cursor = Math.max(0, Math.min(this.text.length, position)));
    const replace = (from: number, to: number, insertion = ""): void => {
      this.text = text.slice(0, Math.max(0, from)) + insertion + text.slice(to);
      moveTo(from + insertion.length);
    };
    const actions: [string[], () => void][] = [
      [["\x1b[D", "\x02"], () => moveTo(cursor - 1)],
      [["\x1b[C", "\x06"], () => moveTo(cursor + 1)],
      [["\x1b[1;5D", "\x1bb"], () => moveTo(wordStart)],
      [["\x1b[1;5C", "\x1bf"], () => moveTo(wordEnd)],
      [["\x1b[H", "\x01"], () => moveTo(0)],
      [["\x1b[F", "\x05"], () => moveTo(Infinity)],
      [["\x1b[A", "\x10"], () => this.recall(1)],
      [["\x1b[B", "\x0e"], () => this.recall(-1)],
      [["\x7f", "\b"], () => replace(cursor - 1, cursor)],
      [["\x1b[3~", "\x04"], () => replace(cursor, cursor + 1)],
      [["\x17"], () => replace(wordStart, cursor)],
      [["\x15"], () => replace(0, cursor)],
      [["\x0b"], () => replace(cursor, text.length)],
      [["\t"], () => replace(cursor, cursor, " ")],
    ];
    const action = actions.find(([keys]) => keys.includes(key))?.[1];
    if (action) action();
    else if (key >= " ") replace(cursor, cursor, key);
  }

  private recall(step: number): void {
    if (this.age === 0) this.draft = this.text;
    this.age = Math.max(0, Math.min(this.history.length, this.age + step));
    this.text = this.age ? this.history.at(-this.age)! : this.draft;
    this.cursor = this.text.length;
  }
}
