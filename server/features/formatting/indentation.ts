import type { Script } from "../../../grammars/madx";
import { treeOf, visitNodes } from "../structure/tree";
import { advance, columnsOf, hasTabs, isPadded, type ChunkLines, type Line } from "./lines";

export interface Indentation {
  tabSize: number;
  insertSpaces: boolean;
}

/** Counts for each line the blocks and sections that are open where its text starts. */
export function setLevels(script: Script, lines: readonly Line[]): void {
  const steps: { at: number; by: number }[] = [];
  visitNodes(treeOf(script), (node) => {
    if ("title" in node) return;
    const { statement, base, closer, end } = node;
    const bodyStart = "body" in statement ? statement.body.start + 1 : undefined;
    const from = closer ? statement.end : bodyStart;
    const to = closer?.start ?? end - 1;
    if (from !== undefined && base + from < to) steps.push({ at: base + from, by: 1 }, { at: to, by: -1 });
  });
  steps.sort((a, b) => b.at - a.at);
  let level = 0;
  for (const line of lines) {
    while (steps.length && steps.at(-1)!.at <= line.start + line.indent.length) level += steps.pop()!.by;
    line.level = level;
  }
}

/** Two blanks, unless the script never indents by two, and mostly by four or by a tab. */
export function usualIndentation(lines: readonly Line[]): Indentation {
  const inner = lines.filter(({ level, tokens, continues }) => level === 1 && tokens.length && !continues);
  if (inner.some(({ indent }) => indent === "  ")) return { tabSize: 2, insertSpaces: true };
  const [four, tab] = ["    ", "\t"].map((unit) => inner.filter(({ indent }) => indent === unit).length) as [
    number,
    number,
  ];
  if (2 * tab > inner.length) return { tabSize: 8, insertSpaces: false };
  return { tabSize: four > 0 && 2 * four >= inner.length ? 4 : 2, insertSpaces: true };
}

export class Indenter {
  constructor(private readonly options: Indentation) {}

  indent(chunks: readonly ChunkLines[], lines: readonly Line[], tables: readonly Line[][]): void {
    const { tabSize } = this.options;
    for (const line of lines) this.moveTo(line, line.level * tabSize);
    for (const table of tables) this.indentTable(table);
    for (const { chunk, tokens } of chunks) {
      // MAD-X would not know the block for one behind a tab.
      const line = chunk.endsAtBrace ? tokens[0]?.line : undefined;
      if (line && !line.isPinned) line.newIndent = " ".repeat(this.widthOf(line.newIndent));
    }
    const continuations = new Map<Line, Line[]>();
    for (const line of lines) {
      if (!line.continues || (!line.tokens.length && !line.comment)) continue;
      if (!continuations.get(line.continues)?.push(line)) continuations.set(line.continues, [line]);
    }
    for (const [first, rest] of continuations) this.indentContinuation(first, rest);
    this.keepMarginComments(lines);
  }

  private widthOf(indent: string): number {
    return advance(0, indent, this.options.tabSize);
  }

  private moveTo(line: Line, width: number): void {
    const { tabSize, insertSpaces } = this.options;
    const tabs = insertSpaces ? 0 : Math.min(line.level, Math.floor(Math.max(0, width) / tabSize));
    if (!line.isPinned) line.newIndent = "\t".repeat(tabs) + " ".repeat(Math.max(0, width - tabs * tabSize));
  }

  /** Columns that are made with tabs would break if their lines moved. */
  private indentTable(table: Line[]): void {
    const least = table.reduce((width, { indent }) => Math.min(width, this.widthOf(indent)), Infinity);
    const stays = table.some(hasTabs);
    for (const line of table) {
      line.keepsGaps = true;
      if (stays) line.newIndent = line.indent;
      else this.moveTo(line, line.level * this.options.tabSize + this.widthOf(line.indent) - least);
    }
  }

  /** The further lines of a statement move with its first, and hang by one step at least. */
  private indentContinuation(first: Line, rest: Line[]): void {
    const { tabSize } = this.options;
    const [old, now] = [this.widthOf(first.indent), this.widthOf(first.newIndent)];
    const code = rest.filter(({ tokens }) => tokens.length);
    const columns = new Set(columnsOf(first, tabSize).slice(1, -1));
    const isLaidOut = code.some(
      ({ indent, tokens }) =>
        (this.widthOf(indent) > old + tabSize && columns.has(this.widthOf(indent))) || tokens.some(isPadded),
    );
    const isClosing = ({ tokens }: Line): boolean => /^[)}]/.test(tokens[0]?.text ?? "");
    const least = code.reduce(
      (width, line) => (isClosing(line) ? width : Math.min(width, this.widthOf(line.indent))),
      Infinity,
    );
    const shift = now - old + (least > old ? 0 : old + tabSize - least);
    for (const line of isLaidOut ? [first, ...rest] : []) line.keepsGaps = true;
    for (const line of rest) {
      const width = this.widthOf(line.indent);
      if (first.continues || (width === 0 && !line.tokens.length)) line.newIndent = line.indent;
      else this.moveTo(line, isClosing(line) && width <= old ? now : width + shift);
    }
  }

  /** In code that its author has indented, a comment at the margin was put there on purpose. */
  private keepMarginComments(lines: readonly Line[]): void {
    let waiting: Line[] = [];
    let previous: Line | undefined;
    for (const line of lines) {
      if (line.tokens.length === 0) {
        if (line.comment && !line.indent && !line.continues) waiting.push(line);
        continue;
      }
      for (const comment of waiting) {
        const neighbour = line.level >= comment.level ? line : previous;
        if (neighbour?.indent && neighbour.level === comment.level) comment.newIndent = "";
      }
      [waiting, previous] = [[], line];
    }
  }
}
