// The nodes of the tree that take more than a line to make. Ranges of tokens exclude their end.
import type { ExecToken } from "./ast";
import type { Comparison, Exec, Expression, LineMember, NumberLiteral, Operator, Span, Word } from "./ast";
import { Close, Comma, keyOf, Minus, Name, Open, Plus } from "./lexer";
import { prefixCount } from "./lookahead";
import { numberValue } from "./numbers";
import { HOLE } from "./placeholders";
import type { TokenRun } from "./tokenRun";

/** The part of a condition between two joiners. */
export interface Term {
  from: number;
  to: number;
  value: Comparison | Expression;
  isInParentheses: boolean;
}

/** A condition before it is judged. `open` and `close` are where its parentheses are, or should be. */
export interface ReadCondition {
  open: number;
  close: number;
  terms: Term[];
}

export const NO_PREFIXES: readonly Word[] = [];

/** What all statements have. */
export function statement(run: TokenRun): Span & { isBroken: boolean; joins: undefined } {
  return { start: run.start(0), end: run.end(run.tokens.length - 1), isBroken: false, joins: undefined };
}

export function prefixes(run: TokenRun): readonly Word[] {
  const length = prefixCount(run);
  return length ? Array.from({ length }, (_, index) => run.word(index)) : NO_PREFIXES;
}

/** An empty word, just after the token before `index`. */
export function missingWord(run: TokenRun, index: number): Word {
  return { start: run.end(index - 1), end: run.end(index - 1), text: "", key: "" };
}

export function number(run: TokenRun, index: number, image: string): NumberLiteral {
  return { kind: "number", start: run.start(index), end: run.end(index), value: numberValue(image) };
}

/** A negative number by itself is a number, not a formula. */
export function asNegativeNumber(node: Expression): Expression {
  if (node.kind !== "negation" || node.operand.kind !== "number") return node;
  return { kind: "number", start: node.start, end: node.end, value: -node.operand.value };
}

export function binary(left: Expression, operator: string, right: Expression): Expression {
  return { kind: "binary", start: left.start, end: right.end, operator: operator as Operator, left, right };
}

export function comparison(
  run: TokenRun,
  from: number,
  to: number,
  left: Expression,
  operator: string,
  right: Expression,
): Comparison {
  return { kind: "comparison", ...run.span(from, to), operator, left, right };
}

/** A word such as `q[2]` is several tokens. It ends at a comma, or where a space and a name follow. */
export function lookupWords(run: TokenRun, from: number, to: number): Word[] {
  const words: Word[] = [];
  for (let index = from; index < to; index++) {
    if (run.type(index) === Comma) continue;
    const word = run.word(index);
    const isNew = run.type(index - 1) === Comma || (run.type(index) === Name && run.followsSpace(index));
    const last = isNew ? undefined : words.pop();
    words.push(
      last ? { start: last.start, end: word.end, text: last.text + word.text, key: last.key + word.key } : word,
    );
  }
  return words;
}

/** What is left of a list of members that could not be read. */
export function namesAsMembers(run: TokenRun, from: number): LineMember[] {
  return run.tokens.flatMap(({ tokenType }, index) =>
    index >= from && tokenType === Name
      ? [{ ...run.span(index), count: 1, reflected: false, name: run.word(index), members: [] }]
      : [],
  );
}

export function execArgument(run: TokenRun, from: number, to: number): Exec["arguments"][number] {
  const tokens: ExecToken[] = [];
  for (let index = from; index < to; index++) {
    const [type, key] = [run.type(index), run.key(index)];
    const readsTable = (key === "tabstring" || key === "tabindex") && run.type(index + 1) === Open;
    const close = readsTable ? run.closing(index + 1, to) : -1;
    if (close >= 0) {
      const [span, words] = [run.span(index, close + 1), lookupWords(run, index + 2, close)];
      tokens.push({
        ...span,
        text: HOLE,
        key: HOLE,
        lookup: { kind: "lookup", ...span, callee: run.word(index), words },
      });
      index = close;
    } else if (type !== Comma) {
      // MAD-X writes a zero between an opening parenthesis and a sign or a closing one.
      if ((type === Minus || type === Plus || type === Close) && run.type(index - 1) === Open)
        tokens.push({ ...run.span(index), text: "0", key: "0" });
      tokens.push({ ...run.word(index), key: keyOf(run.tokens[index]!) });
    }
  }
  return { ...run.span(from, to), tokens };
}
