// The questions that the grammar asks about tokens far ahead.
import { Colon, Comma, Equals, isArithmetic, isRelation, Logical, Name, Open } from "./lexer";
import type { TokenRun } from "./tokenRun";

/** `shared` is among them only so that its use on a variable can be explained. */
export const PREFIXES = new Set(["const", "real", "int", "shared"]);
export const LEGAL_PREFIXES = new Set(["const", "real", "int", "real const", "int const"]);

export function prefixCount(run: TokenRun): number {
  let count = 0;
  while (PREFIXES.has(run.key(count)) && run.type(count + 1) === Name) count++;
  return count;
}

export function isAssignment(run: TokenRun): boolean {
  const operator = prefixCount(run) + 1;
  return run.type(run.type(operator) === Colon ? operator + 1 : operator) === Equals || isCompoundAssignment(run);
}

/** `a += 1`, which MAD-X does not have. */
export function isCompoundAssignment(run: TokenRun): boolean {
  return isArithmetic(run.type(1)) && run.type(2) === Equals;
}

/** The index of the token after the statement's first word and its parameters. */
export function afterParameters(run: TokenRun): number {
  return run.type(1) === Open ? run.closing(1) + 1 : 1;
}

export function isLineDefinition(run: TokenRun): boolean {
  const colon = afterParameters(run);
  return run.type(colon) === Colon && run.key(colon + 1) === "line";
}

/** After the `=` of a line, or after `line` if it has none. */
export function membersStart(run: TokenRun): number {
  return Math.max(run.tokens.findIndex(({ tokenType }) => tokenType === Equals) + 1, afterParameters(run) + 2);
}

/** The next comma outside parentheses, or `to`. */
export function nextComma(run: TokenRun, from: number, to: number): number {
  let index = from;
  while (index < to && run.type(index) !== Comma)
    index = run.type(index) === Open ? run.closingOrEnd(index) + 1 : index + 1;
  return Math.min(index, to);
}

/** MAD-X cuts a condition at `&` and `|` inside parentheses too. */
export function nextJoiner(run: TokenRun, from: number, to: number): number {
  let index = from;
  while (index < to && run.type(index) !== Logical) index++;
  return index;
}

export function isComparisonInParentheses(run: TokenRun, from: number, to: number): boolean {
  return (
    run.type(from) === Open &&
    run.closing(from, to) === to - 1 &&
    run.outermost(from + 1, to - 1, isRelation).length > 0
  );
}

/** Whether the rest of the statement is `{a, b}`. */
export function isListInBraces(run: TokenRun, from: number): boolean {
  const last = run.tokens.length - 1;
  const isPlain = (index: number): boolean => run.type(index) === Comma || /^[a-z]/i.test(run.image(index));
  return run.image(from) === "{" && run.image(last) === "}" && run.find(from + 1, last, (index) => !isPlain(index)) < 0;
}
