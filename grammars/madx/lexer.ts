// The tokens of MAD-X. The text that comes here has lost its comments and line breaks: see chunkReader.ts.
import { createToken, Lexer, type IToken, type ITokenConfig, type TokenType } from "chevrotain";
import { foldCase } from "..";

/** Every token type. Those with a pattern are tried in this order. */
export const vocabulary: TokenType[] = [];

function define(config: ITokenConfig): TokenType {
  const type = createToken({ pattern: Lexer.NA, line_breaks: false, ...config });
  vocabulary.push(type);
  return type;
}

const mark = (name: string, text: string, category: TokenType): TokenType =>
  define({ name, label: `"${text}"`, pattern: text, categories: category });

// Categories, which let a rule accept several tokens at once.
export const Any = define({ name: "Any", label: "TOKEN" });
export const Text = define({ name: "Text", label: "WORD", categories: Any });
export const Sign = define({ name: "Sign", label: '"+" | "-"', categories: Text });
export const StarOrSlash = define({ name: "StarOrSlash", label: '"*" | "/"', categories: Text });
export const Relation = define({ name: "Relation", label: '"=" | "<" | ">"', categories: Text });

/** `5.`, `.5`, `1d3` and even `1e` are numbers. A hexadecimal one runs on to the next sign, and two digits beyond. */
export const NUMERAL = /0x[\da-f.p]*(?:[+-][\w.]\d?)?|(?:\d+\.?\d*|\.\d*)(?:[ed][+-]?\d*)?/i;

export const Comma = mark("Comma", ",", Any);
export const Open = mark("Open", "(", Any);
export const Close = mark("Close", ")", Any);
export const OpenBrace = mark("OpenBrace", "{", Text);
export const CloseBrace = mark("CloseBrace", "}", Text);
export const Colon = mark("Colon", ":", Text);
export const Equals = mark("Equals", "=", Relation);
const Less = mark("Less", "<", Relation);
const Greater = mark("Greater", ">", Relation);
export const Plus = mark("Plus", "+", Sign);
export const Star = mark("Star", "*", StarOrSlash);
export const Slash = mark("Slash", "/", StarOrSlash);
export const Caret = mark("Caret", "^", Text);
define({ name: "Space", pattern: /[ \t\r\n]+/, group: Lexer.SKIPPED });
export const Numeral = define({ name: "Numeral", label: "NUMBER", pattern: NUMERAL, categories: Text });
/** MAD-X splits text at spaces and marks. Every other character, and `->`, is part of a name. */
export const Name = define({
  name: "Name",
  label: "NAME",
  pattern: /(?:[^ \t\r\n,(){}:=<>+\-*/^"'&|[\];]+|->)+/,
  categories: Text,
});
export const Minus = mark("Minus", "-", Sign);
export const Quoted = define({ name: "Quoted", label: "STRING", pattern: /"[^"]*"?|'[^']*'?/, categories: Text });
export const Logical = define({ name: "Logical", label: '"&" | "|"', pattern: /[&|]/, categories: Text });
define({ name: "OtherMark", pattern: /[[\];]/, categories: Text });

// The types below have no pattern: `forGrammar` in tolerantParser.ts gives them to tokens that the lexer has found.

/** A name that MAD-X reads as one name in an expression too. */
export const Identifier = define({ name: "Identifier", label: "IDENTIFIER", categories: Name });
export const Ampersand = define({ name: "Ampersand", label: '"&"', categories: Logical });
/** A token that no expression or line may hold, though its like is allowed: a parenthesis nested too deeply, say. */
export const Rejected = define({ name: "Rejected", categories: Any });

/** MAD-X reserves no word, so each keyword is a name as well. */
export const keywords = new Map<string, TokenType>();

function keyword(name: string, words: string[], category = Identifier): TokenType {
  const type = define({ name, label: words.map((word) => `"${word}"`).join(" | "), categories: category });
  for (const word of words) keywords.set(word, type);
  return type;
}

export const Prefix = keyword("Prefix", ["real", "int", "const"]);
export const Shared = keyword("Shared", ["shared"]);
export const Exec = keyword("Exec", ["exec"]);
export const Line = keyword("Line", ["line"]);
export const Macro = keyword("Macro", ["macro"]);
export const If = keyword("If", ["if"]);
export const ElseIf = keyword("ElseIf", ["elseif"]);
export const Else = keyword("Else", ["else"]);
export const While = keyword("While", ["while"]);
/** Only before a parenthesis. */
export const Lookup = keyword("Lookup", ["table", "tabindex", "tabstring", "exist"], Name);

let lexer: Lexer | undefined;

/** Any text gives tokens, as every character belongs to one. */
export function tokenize(text: string): IToken[] {
  // Safe mode leaves out an analysis of the patterns that costs more at start-up than it saves later.
  lexer ??= new Lexer(vocabulary, { positionTracking: "onlyOffset", safeMode: true, skipValidations: true });
  return lexer.tokenize(text).tokens;
}

export function isArithmetic(type: TokenType | undefined): boolean {
  return type === Plus || type === Minus || type === Star || type === Slash || type === Caret;
}

export function isRelation(type: TokenType | undefined): boolean {
  return type === Equals || type === Less || type === Greater;
}

/** The words of a text as MAD-X sees them: in lower case outside quotes, and with the D of an exponent made an E. */
export function tokenKeys(text: string): string[] {
  return tokenize(text).map(keyOf);
}

export function keyOf({ image, tokenType }: IToken): string {
  if (tokenType === Quoted) return image;
  return tokenType === Numeral && !/^0x/i.test(image) ? image.replace(/[dDE]/, "e") : foldCase(image);
}
