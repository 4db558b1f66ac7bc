import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import { foldCase } from "../nameMap";
import { spellingOf, type Spelling } from "./spellings";

const token = (name: string, categories: TokenType[] = []): TokenType =>
  createToken({ name, pattern: Lexer.NA, categories });

export const Any = token("Any");
export const Arithmetic = token("Arithmetic");
export const Sign = token("Sign");

export const Name = token("Name", [Any]);
export const Numeral = token("Numeral", [Any]);
export const Quoted = token("Quoted", [Any]);
export const Comma = token("Comma", [Any]);
export const Colon = token("Colon", [Any]);
export const Equals = token("Equals", [Any]);
const Less = token("Less", [Any]);
const Greater = token("Greater", [Any]);
export const Plus = token("Plus", [Any, Arithmetic, Sign]);
export const Minus = token("Minus", [Any, Arithmetic, Sign]);
export const Star = token("Star", [Any, Arithmetic]);
export const Slash = token("Slash", [Any, Arithmetic]);
export const Caret = token("Caret", [Any, Arithmetic]);
export const Open = token("Open", [Any]);
export const Close = token("Close", [Any]);
export const OpenBrace = token("OpenBrace", [Any]);
export const CloseBrace = token("CloseBrace", [Any]);
export const Logical = token("Logical", [Any]);
const OtherMark = token("OtherMark", [Any]);
const Blank = token("Blank");

// MAD-X splits at these. Every other character is part of a name.
const STARTS: [string, TokenType][] = [
  [" \t\r\n", Blank],
  ["0123456789.", Numeral],
  ["\"'", Quoted],
  [",", Comma],
  [":", Colon],
  ["=", Equals],
  ["<", Less],
  [">", Greater],
  ["+", Plus],
  ["-", Minus],
  ["*", Star],
  ["/", Slash],
  ["^", Caret],
  ["(", Open],
  [")", Close],
  ["{", OpenBrace],
  ["}", CloseBrace],
  ["&|", Logical],
  ["[];", OtherMark],
];
const typeByCode = Array.from(
  { length: 128 },
  (_, code) => STARTS.find(([marks]) => marks.includes(String.fromCharCode(code)))?.[1] ?? Name,
);

export const vocabulary = [Any, Arithmetic, Sign, Name, ...STARTS.map(([, type]) => type)];

export interface Token extends IToken {
  tokenTypeIdx: number;
  /** Present for a name. */
  spelling: Spelling | undefined;
}

const [MINUS, PLUS, GREATER, POINT, ZERO] = [45, 43, 62, 46, 48];
/** It runs on to the next sign, and takes up to two digits after that. */
const HEXADECIMAL = /0x[\da-f.p]*(?:[+-][\w.]\d?)?/iy;

/** Makes the tokens for Chevrotain from a table of characters: its own lexer, started once a statement, was the slowest part of reading a lattice. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    const code = text.charCodeAt(start);
    const tokenType = code > 127 || isArrow(text, start) ? Name : typeByCode[code]!;
    let end = start + 1;
    if (tokenType === Name) end = nameEnd(text, start);
    else if (tokenType === Numeral) end = numeralEnd(text, start);
    else if (tokenType === Quoted) end = text.indexOf(text[start]!, end) + 1 || text.length;
    if (tokenType !== Blank) {
      const image = text.slice(start, end);
      tokens.push({
        image,
        startOffset: start,
        tokenType,
        tokenTypeIdx: tokenType.tokenTypeIdx!,
        spelling: tokenType === Name ? spellingOf(image) : undefined,
      });
    }
    start = end;
  }
  return tokens;
}

function isArrow(text: string, index: number): boolean {
  return text.charCodeAt(index) === MINUS && index + 1 < text.length && text.charCodeAt(index + 1) === GREATER;
}

function nameEnd(text: string, start: number): number {
  let end = start;
  while (end < text.length) {
    const code = text.charCodeAt(end);
    const type = code > 127 ? Name : typeByCode[code];
    if (type === Name || type === Numeral) end++;
    else if (isArrow(text, end)) end += 2;
    else break;
  }
  return end;
}

/** Reading past the end of a string would make the compiler give up its fast code. */
function codeAt(text: string, index: number): number {
  return index < text.length ? text.charCodeAt(index) : 0;
}

function digitsEnd(text: string, start: number): number {
  let end = start;
  while (codeAt(text, end) >= ZERO && codeAt(text, end) <= ZERO + 9) end++;
  return end;
}

/** `5.`, `.5`, `1d3` and even `1e` are numbers. */
export function numeralEnd(text: string, start: number): number {
  const letterAt = (index: number): string => String.fromCharCode(codeAt(text, index) | 32);
  if (codeAt(text, start) === ZERO && letterAt(start + 1) === "x") {
    HEXADECIMAL.lastIndex = start;
    return start + HEXADECIMAL.exec(text)![0].length;
  }
  let end = digitsEnd(text, start);
  if (codeAt(text, end) === POINT) end = digitsEnd(text, end + 1);
  if (letterAt(end) !== "e" && letterAt(end) !== "d") return end;
  const sign = codeAt(text, end + 1);
  return digitsEnd(text, sign === PLUS || sign === MINUS ? end + 2 : end + 1);
}

export function isArithmetic(type: TokenType | undefined): boolean {
  return type === Plus || type === Minus || type === Star || type === Slash || type === Caret;
}

export function isRelation(type: TokenType | undefined): boolean {
  return type === Equals || type === Less || type === Greater;
}

/** The words of a text as MAD-X sees them: folded outside quotes, and with the D of an exponent made an E. */
export function tokenKeys(text: string): string[] {
  return tokenize(text).map(keyOf);
}

export function keyOf({ image, tokenType }: IToken): string {
  if (tokenType === Quoted) return image;
  return tokenType === Numeral && !/^0x/i.test(image) ? image.replace(/[dDE]/, "e") : foldCase(image);
}
