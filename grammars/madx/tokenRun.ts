import type { IToken, TokenType } from "chevrotain";
import type { AttributeName, Piece, Span, VariableName, Word } from "./ast";
import { Close, Name, Open, tokenize } from "./lexer";
import { PieceMap, textOf } from "./pieces";
import { spellingOf, type Spelling } from "./spellings";

/** The tokens of one statement, and the way from them back to the source. Ranges of tokens exclude their end. */
export class TokenRun {
  readonly text: string;
  readonly tokens: IToken[];
  private readonly map: PieceMap;

  constructor(pieces: readonly Piece[]) {
    this.text = textOf(pieces);
    this.tokens = tokenize(this.text);
    this.map = new PieceMap(pieces);
  }

  /** Of a text that is its own source. */
  static of(text: string, start = 0): TokenRun {
    return new TokenRun([{ start, end: start + text.length, text, startsLine: true }]);
  }

  type(index: number): TokenType | undefined {
    return index < this.tokens.length && index >= 0 ? this.tokens[index]!.tokenType : undefined;
  }

  image(index: number): string {
    return this.tokens[index]?.image ?? "";
  }

  key(index: number): string {
    return this.type(index) === Name ? this.spelling(index).key : "";
  }

  private spelling(index: number): Spelling {
    return spellingOf(this.image(index));
  }

  isIdentifier(index: number): boolean {
    return this.spelling(index).isIdentifier;
  }

  start(index: number): number {
    const token = this.tokens[index];
    return token ? this.map.start(token.startOffset) : this.end(this.tokens.length - 1);
  }

  end(index: number): number {
    const token = this.tokens[Math.min(index, this.tokens.length - 1)];
    return this.map.end(token ? token.startOffset + token.image.length : 0);
  }

  span(from: number, to = from + 1): Span {
    return from < to ? { start: this.start(from), end: this.end(to - 1) } : this.span(from - 1);
  }

  /** The span of some characters of the text. */
  characters(from: number, to: number): Span {
    return { start: this.map.start(from), end: this.map.end(to) };
  }

  slice(from: number, to: number): string {
    if (to - from <= 1) return from < to ? this.image(from) : "";
    const last = this.tokens[to - 1]!;
    return this.text.slice(this.tokens[from]!.startOffset, last.startOffset + last.image.length);
  }

  followsSpace(index: number): boolean {
    return this.text.charCodeAt(this.tokens[index]!.startOffset - 1) <= 32;
  }

  /** Empty, and placed after what precedes it, where the token is missing. */
  word(index: number): Word {
    const { text, key } = this.spelling(index);
    return { start: this.start(index), end: this.end(index), text, key };
  }

  name(index: number): VariableName | AttributeName {
    const { text, key, arrow } = this.spelling(index);
    const start = this.start(index);
    const end = this.end(index);
    if (arrow < 0) return { kind: "name", start, end, text, key };
    const offset = this.tokens[index]!.startOffset;
    const part = (from: number, to: number): Word => ({
      ...this.characters(offset + from, offset + to),
      text: text.slice(from, to),
      key: key.slice(from, to),
    });
    return { kind: "attribute", start, end, owner: part(0, arrow), attribute: part(arrow + 2, text.length) };
  }

  /** The index of the parenthesis that closes the one at `open`, or -1. */
  closing(open: number, to = this.tokens.length): number {
    let depth = 0;
    for (let index = open; index < to; index++) {
      const type = this.type(index);
      if (type === Open) depth++;
      else if (type === Close && --depth === 0) return index;
    }
    return -1;
  }

  closingOrEnd(open: number): number {
    const close = this.closing(open);
    return close < 0 ? this.tokens.length : close;
  }

  /** The innermost parenthesis, from `from` on, that is still open at `index`; or -1. */
  opening(from: number, index: number): number {
    for (let depth = 0; --index >= from;) {
      if (this.type(index) === Close) depth++;
      else if (this.type(index) === Open && depth-- === 0) return index;
    }
    return -1;
  }

  /** The first index in the range that matches, or -1. */
  find(from: number, to: number, matches: (index: number) => boolean): number {
    for (let index = from; index < to; index++) if (matches(index)) return index;
    return -1;
  }

  /** The indexes of the matching tokens that stand outside all parentheses. */
  outermost(from: number, to: number, matches: (type: TokenType | undefined) => boolean): number[] {
    const found: number[] = [];
    for (let index = from, depth = 0; index < to; index++) {
      const type = this.type(index);
      if (type === Open) depth++;
      else if (type === Close) depth--;
      else if (depth <= 0 && matches(type)) found.push(index);
    }
    return found;
  }
}
