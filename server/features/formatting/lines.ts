// A script as the formatter sees it: lines of tokens with the gaps between them. Lines are never joined or split.
import type { IToken } from "chevrotain";
import { findPlaceholders, tokenize, type Chunk, type Span } from "../../../grammars/madx";

export interface Token extends Span {
  type: IToken["tokenType"];
  text: string;
  line: Line;
  /** The blanks before it; empty for the first of a line. */
  gap: string;
  /** What the gap should be, where a rule says so. */
  wanted: string | undefined;
}

/** Its span leaves out the line end. */
export interface Line extends Span {
  indent: string;
  tokens: Token[];
  /** The comment that ends it or is all of it, and the blanks before that. */
  comment: string;
  commentGap: string;
  /** How many blocks and sections it is in. */
  level: number;
  /** The line on which the statement that this one continues begins. */
  continues: Line | undefined;
  /** Nothing in it changes. */
  isPinned: boolean;
  /** The gaps between its tokens stay. */
  keepsGaps: boolean;
  newIndent: string;
}

export interface ChunkLines {
  chunk: Chunk;
  base: number;
  lines: Line[];
  tokens: Token[];
}

const leadingBlanks = (text: string): string => /^[ \t]*/.exec(text)![0];

function withoutTrailingBlanks(text: string): string {
  let end = text.length;
  while (text[end - 1] === " " || text[end - 1] === "\t") end--;
  return text.slice(0, end);
}

/** The text of a chunk with blanks in the place of its comments. */
export function codeOf(source: string, { comments }: Chunk): string {
  let from = 0;
  let code = "";
  for (const { start, end } of comments) {
    code += source.slice(from, start) + source.slice(start, end).replace(/[^\r\n]/g, " ");
    from = Math.max(from, end);
  }
  return code + source.slice(from);
}

export function linesOf(text: string, chunk: Chunk, base: number): ChunkLines {
  const source = text.slice(base, base + chunk.length);
  const lines: Line[] = [];
  for (let from = 0; from < source.length;) {
    const newline = source.indexOf("\n", from);
    const next = newline < 0 ? source.length : newline + 1;
    const content = source.slice(from, next).replace(/\r?\n$/, "");
    const indent = leadingBlanks(content);
    lines.push({
      start: base + from,
      end: base + from + content.length,
      indent,
      tokens: [],
      comment: "",
      commentGap: "",
      level: 0,
      continues: undefined,
      isPinned: content.includes("\r"),
      keepsGaps: false,
      newIndent: indent,
    });
    from = next;
  }
  const code = codeOf(source, chunk);
  const tokens = placeTokens(text, tokenize(code), base, lines);
  placeComments(text, chunk, base, lines);
  for (const line of /[%{]/.test(code) ? lines : [])
    line.isPinned ||= findPlaceholders(code.slice(line.start - base, line.end - base)).some(
      ({ ambiguous }) => !ambiguous,
    );
  return { chunk, base, lines, tokens };
}

function placeTokens(text: string, found: IToken[], base: number, lines: Line[]): Token[] {
  let index = 0;
  return found.map(({ image, startOffset, tokenType }) => {
    const start = base + startOffset;
    const end = start + image.length;
    while (index < lines.length - 1 && lines[index + 1]!.start <= start) index++;
    const line = lines[index]!;
    const gap = text.slice(line.tokens.at(-1)?.end ?? start, start);
    const token: Token = { start, end, type: tokenType, text: image, line, gap, wanted: undefined };
    line.tokens.push(token);
    // The blanks of a string that runs over several lines are part of it.
    if (end > line.end)
      for (let at = index; at < lines.length && lines[at]!.start < end; at++) lines[at]!.isPinned = true;
    return token;
  });
}

function placeComments(text: string, { comments }: Chunk, base: number, lines: Line[]): void {
  let index = 0;
  for (const comment of comments) {
    const [start, end] = [base + comment.start, base + comment.end];
    while (index < lines.length - 1 && lines[index + 1]!.start <= start) index++;
    const line = lines[index]!;
    const last = line.tokens.at(-1);
    if (end > line.end || line.comment || (last && last.end > start)) {
      for (let at = index; at < lines.length && lines[at]!.start < end; at++) lines[at]!.isPinned = true;
    } else {
      const written = text.slice(start, line.end);
      // Two blanks at the end of a `!` line are a line break in its Markdown.
      line.comment = !last && /^!.*\S {2}$/.test(written) ? written : withoutTrailingBlanks(written);
      line.commentGap = last ? text.slice(last.end, start) : "";
    }
  }
}

/** The column after some text that starts at a column. */
export function advance(column: number, text: string, tabSize: number): number {
  if (!text.includes("\t")) return column + text.length;
  for (const character of text) column += character === "\t" ? tabSize - (column % tabSize) : 1;
  return column;
}

/** The column at which each token starts, and last the one at which the code ends. */
export function columnsOf({ indent, tokens }: Line, tabSize: number): number[] {
  let column = advance(0, indent, tabSize);
  const columns = tokens.map(({ gap, text }) => {
    const start = advance(column, gap, tabSize);
    column = advance(start, text, tabSize);
    return start;
  });
  columns.push(column);
  return columns;
}

export function isPadded({ gap }: Pick<Token, "gap">): boolean {
  return gap.length > 1 || gap === "\t";
}

export function hasTabs({ tokens }: Line): boolean {
  return tokens.some(({ gap }) => gap.includes("\t"));
}
