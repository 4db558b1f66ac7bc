import type { IToken, TokenType } from "chevrotain";
import { foldCase } from "../nameMap";
import type { AttributeName, Piece, Span, VariableName, Word } from "./ast";
import { Close, Name, Open, tokenize } from "./lexer";
import { PieceMap, textOf } from "./pieces";

interface Spelling {
  text: string;
  key: string;
  arrow: number;
  /** Nothing in it makes MAD-X read it otherwise than as one name. */
  sound: boolean;
}

const MAX_SPELLINGS = 200_000;
const SOUND_NAME = /^[A-Za-z_\ue000](?:[\w.$#%\ue000]|->(?=[A-Za-z\ue000]))*$/;
// Lattices repeat few names many times: sharing them saves memory, and hashing in every later look-up.
const spellings = new Map<string, Spelling>();

function spellingOf(text: string): Spelling {
  let spelling = spellings.get(text);
  if (!spelling) {
    if (spellings.size > MAX_SPELLINGS) spellings.clear();
    const sound = SOUND_NAME.test(text) && !splitsAtHexadecimal(text);
    spellings.set(text, (spelling = { text, key: foldCase(text), arrow: text.indexOf("->"), sound }));
  }
  return spelling;
}

export function splitsAtHexadecimal(name: string): boolean {
  return /[._$#]0x/i.test(name);
}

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

  type(index: number): TokenType | undefined {
    return index < this.tokens.length && index >= 0 ? this.tokens[index]!.tokenType : undefined;
  }

  image(index: number): string {
    return this.tokens[index]?.image ?? "";
  }

  key(index: number): string {
    return this.type(index) === Name ? spellingOf(this.image(index)).key : "";
  }

  isSoundName(index: number): boolean {
    return spellingOf(this.image(index)).sound;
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

  followsBlank(index: number): boolean {
    return this.text.charCodeAt(this.tokens[index]!.startOffset - 1) <= 32;
  }

  /** Empty, and placed after what precedes it, where the token is missing. */
  word(index: number): Word {
    const { text, key } = spellingOf(this.image(index));
    return { start: this.start(index), end: this.end(index), text, key };
  }

  name(index: number): VariableName | AttributeName {
    const { text, key, arrow } = spellingOf(this.image(index));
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

  /** The index of the bracket that closes the one at `open`, or -1. */
  closing(open: number, to = this.tokens.length): number {
    let depth = 0;
    for (let index = open; index < to; index++) {
      const type = this.type(index);
      if (type === Open) depth++;
      else if (type === Close && --depth === 0) return index;
    }
    return -1;
  }

  /** The indexes of the matching tokens that stand outside all brackets. */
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
