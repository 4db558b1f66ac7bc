import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import { foldCase } from "../nameMap";

// MAD-X splits at a few marks. Every other character is part of a name.
const NAME_START = "A-Za-z_$#%@!?~`\\\\\\u0000-\\u0008\\u000b\\u000c\\u000e-\\u001f\\u007f-\\uffff";

const token = (name: string, pattern: RegExp | string, categories: TokenType[] = []): TokenType =>
  createToken({ name, pattern, categories, line_breaks: false });
const category = (name: string): TokenType => createToken({ name, pattern: Lexer.NA });

export const Any = category("Any");
export const Arithmetic = category("Arithmetic");
export const Sign = category("Sign");
export const Relation = category("Relation");

export const Name = token("Name", new RegExp(`(?:[${NAME_START}]|->)(?:[${NAME_START}0-9.]+|->)*`), [Any]);
/** A hexadecimal number runs on to the next sign and takes up to two digits after it. */
export const Numeral = token(
  "Numeral",
  /0[xX][0-9a-fA-F.pP]*(?:[+-][\w.]\d?)?|(?:\d+\.?\d*|\.\d*)(?:[eEdD][+-]?\d*)?/,
  [Any],
);
export const Quoted = token("Quoted", /"[^"]*"?|'[^']*'?/, [Any]);
export const Comma = token("Comma", ",", [Any]);
export const Colon = token("Colon", ":", [Any]);
export const Equals = token("Equals", "=", [Any, Relation]);
export const Less = token("Less", "<", [Any, Relation]);
export const Greater = token("Greater", ">", [Any, Relation]);
export const Plus = token("Plus", "+", [Any, Arithmetic, Sign]);
export const Minus = token("Minus", "-", [Any, Arithmetic, Sign]);
export const Star = token("Star", "*", [Any, Arithmetic]);
export const Slash = token("Slash", "/", [Any, Arithmetic]);
export const Caret = token("Caret", "^", [Any, Arithmetic]);
export const Open = token("Open", "(", [Any]);
export const Close = token("Close", ")", [Any]);
export const OpenBrace = token("OpenBrace", "{", [Any]);
export const CloseBrace = token("CloseBrace", "}", [Any]);
export const Logical = token("Logical", /[&|]/, [Any]);
const OtherMark = token("OtherMark", /[[\];]/, [Any]);
const Blank = createToken({ name: "Blank", pattern: /[ \t\r\n]+/, group: Lexer.SKIPPED, line_breaks: false });

export const vocabulary = [
  ...[Blank, Name, Numeral, Quoted, Comma, Colon, Equals, Less, Greater, Plus, Minus, Star, Slash, Caret],
  ...[Open, Close, OpenBrace, CloseBrace, Logical, OtherMark, Any, Arithmetic, Sign, Relation],
];

const lexer = new Lexer(vocabulary, {
  positionTracking: "onlyOffset",
  ensureOptimizations: true,
  skipValidations: true,
});

export function tokenize(text: string): IToken[] {
  return lexer.tokenize(text).tokens;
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
