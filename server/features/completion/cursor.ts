// The statement under the cursor is unfinished, so its tree says little. This reads its text up to the cursor instead.
import { commentsOf, lastAtOrBefore, Name, tokenize, type Script, type Span } from "../../../grammars/madx";
import { foldCase } from "../../../grammars";

const MAX_LOOK_BACK = 200_000;
const MAX_LOOK_AHEAD = 4000;
export const BLOCK_KEYWORDS = new Set(["if", "elseif", "else", "while"]);

export interface Token extends Span {
  /** In lower case. */
  key: string;
}

/** A bracket that is open at the cursor. */
export interface Bracket {
  /** Of the bracket among the tokens. */
  index: number;
  /** The tokens between its commas; the last holds the cursor. */
  parts: Token[][];
}

export interface Cursor {
  offset: number;
  /** The word that holds the cursor, which may be empty. */
  word: Span;
  /** The statement's tokens before that word, or before the string that holds it. */
  tokens: Token[];
  /** Those after it. */
  following: Token[];
  /** The offset of the quote that opens the string around the cursor. */
  quote: number | undefined;
  /** Outermost first. */
  brackets: Bracket[];
  /** Of the macros around it, and of the line being defined; as written. */
  parameters: string[];
  isAfterNumber: boolean;
}

export const isWord = (token: Token | undefined): token is Token => /^[a-z_$#]/.test(token?.key ?? "");

/** Undefined in a comment. */
export function cursorAt(script: Script, offset: number): Cursor | undefined {
  const from = Math.max(script.starts[lastAtOrBefore(script.starts, offset)] ?? 0, offset - MAX_LOOK_BACK);
  const code = codeOf(script, from, offset);
  if (code === undefined) return undefined;
  const all = tokensOf(code, from);
  const last = all.at(-1)?.end === offset ? all.at(-1) : undefined;
  const isOpenString = last !== undefined && /^(?:"[^"]*|'[^']*)$/.test(last.key);
  if (isOpenString || isWord(last)) all.pop();
  const { text } = script;
  let typed = isWord(last) ? last.key.length : 0;
  if (last && isOpenString) typed = /[\w.$#]*$/.exec(last.key.slice(-200))![0].length;
  const ahead = text.slice(offset, offset + MAX_LOOK_AHEAD);
  const word = { start: offset - typed, end: offset + /^[\w.$#]*/.exec(ahead)![0].length };
  const { tokens, openers } = lastStatement(all);
  const parameters = [...openers, tokens].flatMap(parametersOf).map(({ start, end }) => text.slice(start, end));
  const rest = isOpenString ? ahead.replace(/^[^"'\n]*["']?/, "") : ahead.slice(word.end - offset);
  return {
    offset,
    word,
    tokens,
    following: tokensOf(restOfStatement(rest), offset + ahead.length - rest.length),
    quote: isOpenString ? last.start : undefined,
    brackets: openBrackets(tokens),
    parameters,
    isAfterNumber: /^[\d.]/.test(all.at(-1)?.key ?? "") && all.at(-1)!.end === word.start,
  };
}

/** The text with spaces for its comments. */
function codeOf(script: Script, from: number, to: number): string | undefined {
  const { text } = script;
  let code = "";
  for (const { kind, start, end } of commentsOf(script, from, to)) {
    if (start >= to) break;
    const isClosed = kind === "block" && end - start >= 4 && text.endsWith("*/", end);
    if (isClosed ? to < end : kind === "block" || to <= end) return undefined;
    if (end > from) code = (code + text.slice(from + code.length, Math.max(from, start))).padEnd(end - from);
  }
  return code + text.slice(from + code.length, to);
}

/** The lexer's tokens, but with `:=` as one token and with `->` apart from its names. */
function tokensOf(code: string, base: number): Token[] {
  const tokens: Token[] = [];
  let lineStart = base;
  // Line by line, so that a string that is still being typed does not take in the lines below it.
  for (const line of code.split("\n")) {
    for (const { image, startOffset, tokenType } of tokenize(line)) {
      let start = lineStart + startOffset;
      for (const part of tokenType === Name ? image.split(/(->)/).filter(Boolean) : [image]) {
        const end = start + part.length;
        const colon = part === "=" && tokens.at(-1)?.key === ":" ? tokens.pop() : undefined;
        tokens.push(colon ? { start: colon.start, end, key: ":=" } : { start, end, key: foldCase(part) });
        start = end;
      }
    }
    lineStart += line.length + 1;
  }
  return tokens;
}

/** With its `;` yet to be typed, a statement goes on into the next line only across a comma. */
function restOfStatement(text: string): string {
  const [statement = ""] = text.replace(/(?:!|\/\/).*/g, (comment) => " ".repeat(comment.length)).split(";", 1);
  const lines = statement.split("\n");
  const end = lines.findIndex(
    (line, index) => index > 0 && !lines[index - 1]!.trimEnd().endsWith(",") && !line.trimStart().startsWith(","),
  );
  return end < 0 ? statement : lines.slice(0, end).join("\n");
}

/** The tokens of the last statement, and those that open each block around it. */
function lastStatement(all: readonly Token[]): { tokens: Token[]; openers: Token[][] } {
  const openers: Token[][] = [];
  let tokens: Token[] = [];
  let arrays = 0;
  for (const token of all) {
    const { key } = token;
    const opensBlock = key === "{" && (BLOCK_KEYWORDS.has(tokens[0]?.key ?? "") || tokens.at(-2)?.key === "macro");
    if (opensBlock) openers.push(tokens);
    else if (key === "}" && arrays === 0) openers.pop();
    else if (key !== ";") {
      arrays += Number(key === "{") - Number(key === "}");
      tokens.push(token);
      continue;
    }
    [tokens, arrays] = [[], 0];
  }
  return { tokens, openers };
}

function parametersOf(tokens: readonly Token[]): Token[] {
  const close = tokens[1]?.key === "(" ? tokens.findIndex(({ key }) => key === ")") : -1;
  return close > 0 && tokens[close + 1]?.key === ":" ? tokens.slice(2, close).filter(isWord) : [];
}

function openBrackets(tokens: readonly Token[]): Bracket[] {
  const open: Bracket[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.key === "(" || token.key === "{") open.push({ index, parts: [[]] });
    else if (token.key === ")" || token.key === "}") open.pop();
    else if (token.key === ",") open.at(-1)?.parts.push([]);
    else open.at(-1)?.parts.at(-1)!.push(token);
  }
  return open;
}
