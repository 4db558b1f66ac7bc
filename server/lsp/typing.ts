import { commonPrefix, commonSuffix } from "../../grammars/madx";

const REST_MS = 1000;
/** A key may add a pair of brackets. More is a paste or a completion. */
const MOST_TYPED = 2;

/** Knows the line on which a statement is being typed, so that it is not marked as unfinished yet. */
export class Typing {
  onRest: () => void = () => {};
  private current: { path: string; line: number } | undefined;
  private timer: NodeJS.Timeout | undefined;

  noteEdit(path: string, before: string, after: string, lineAt: (offset: number) => number): void {
    clearTimeout(this.timer);
    this.current = undefined;
    if (Math.abs(after.length - before.length) > MOST_TYPED) return;
    const start = commonPrefix(before, after);
    const end = after.length - commonSuffix(before, after, start);
    if (end - start > MOST_TYPED || after.slice(start, end).includes("\n")) return;
    const lineEnd = after.indexOf("\n", end);
    const line = after.slice(after.lastIndexOf("\n", end - 1) + 1, lineEnd < 0 ? undefined : lineEnd);
    if (/(?:^|[;{}])\s*$/.test(line.replace(/(?:!|\/\/).*/, ""))) return;
    this.current = { path, line: lineAt(end) };
    this.timer = setTimeout(() => {
      this.current = undefined;
      this.onRest();
    }, REST_MS).unref();
  }

  lineIn(path: string): number | undefined {
    return this.current?.path === path ? this.current.line : undefined;
  }
}
