import type { SyntaxProblem } from "./ast";
import { Name } from "./lexer";
import { problemAt, quoted, replacement } from "./problems";
import type { TokenRun } from "./tokenRun";

const LOOKALIKES: [RegExp, string, string][] = [
  [/[\u2010-\u2015\u2212]/, "-", "a typographic dash"],
  [/[\u201c-\u201f]/, '"', "a typographic quote"],
  [/[\u2018-\u201b]/, "'", "a typographic quote"],
  [/[\u00a0\u2000-\u200a\u202f\u3000]/, " ", "a special space"],
  [/[\u200b-\u200f\u2060\u00ad]/, "", "an invisible character"],
  [/\ufeff/, "", "a byte-order mark"],
  [/[\u00d7\u00b7\u2217\u22c5]/, "*", "a multiplication sign"],
  [/[\u00f7\u2215]/, "/", "a division sign"],
  [/\u037e/, ";", "a Greek question mark"],
  [/\u3001/, ",", "an ideographic comma"],
];

function lookalike(character: string): { plain: string; what: string } | undefined {
  if (/[\uff01-\uff5e]/.test(character)) return { plain: character.normalize("NFKC"), what: "a full-width character" };
  const [, plain, what] = LOOKALIKES.find(([pattern]) => pattern.test(character)) ?? [];
  return plain === undefined || what === undefined ? undefined : { plain, what };
}

/** The first character outside strings that looks like a mark or a space and is none. Letters of any script pass. */
export function foreignCharacter(run: TokenRun): SyntaxProblem | undefined {
  if (!/[\u00a0-\udfff\ue001-\uffff]/.test(run.text)) return undefined;
  const found = run.tokens
    .filter((token) => token.tokenType === Name)
    .flatMap((token) =>
      [...token.image.matchAll(/[\u00a0-\uffff]/g)].slice(0, 100).flatMap(({ 0: character, index }) => {
        const known = lookalike(character);
        const offset = token.startOffset + index;
        return known ? [{ ...known, character, span: run.characters(offset, offset + 1) }] : [];
      }),
    );
  const [first] = found;
  if (!first) return undefined;
  const code = `U+${first.character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  const meant = first.plain === " " ? ", not a space" : first.plain && `, not ${quoted(first.plain)}`;
  const message = `This is ${first.what} (${code})${meant}. MAD-X reads it as part of a name.`;
  const title = first.plain ? "Replace with plain characters" : "Remove the character";
  const edits = found.flatMap(({ span, plain }) => replacement(title, span, plain).edits);
  // A single typographic quote may be a prime.
  const isSafe = found.every(({ plain }) => plain !== "'");
  return problemAt(first.span, "foreign-character", message, { title, edits, isSafe });
}
