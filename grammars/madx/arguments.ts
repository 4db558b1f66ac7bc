// Where an argument of a command starts and ends, and its node.
import type { Argument, ArgumentValue, StringLiteral, Word } from "./ast";
import { Close, CloseBrace, Colon, Comma, isRelation, Minus, Name, Numeral, Open, OpenBrace, Quoted } from "./lexer";
import type { TokenRun } from "./tokenRun";

export function startsNamedArgument(run: TokenRun, from: number): boolean {
  const name = run.type(from) === Minus ? from + 1 : from;
  return run.type(name) === Name && isRelation(run.type(run.type(name + 1) === Colon ? name + 2 : name + 1));
}

/** A value ends at a comma, after its closing brace, or where a word follows it with no operator between. */
export function valueEnd(run: TokenRun, from: number, to: number, inArray: boolean): number {
  let depth = 0;
  for (let index = from; index < to; index++) {
    const type = run.type(index);
    if (type === Open || type === OpenBrace) depth++;
    else if (type === Close) depth--;
    else if (type === CloseBrace && --depth <= 0 && run.type(from) === OpenBrace) return index + 1;
    else if (depth > 0) continue;
    else if (type === Comma) return index;
    else if (index > from && !inArray && startsArgument(run, index)) return index;
  }
  return to;
}

function startsArgument(run: TokenRun, index: number): boolean {
  const previous = run.type(index - 1);
  if (run.type(index) === Minus) return previous === Quoted;
  if (run.type(index) !== Name || run.image(index).startsWith("->") || run.image(index - 1).endsWith("->"))
    return false;
  const endsValue = previous === Name || previous === Numeral || previous === Close || run.image(index - 1) === "]";
  return previous === Quoted || (endsValue && run.followsSpace(index));
}

/** The name and the operator, if it has them, are the tokens before `valueFrom`. */
export function argumentNode(
  run: TokenRun,
  from: number,
  valueFrom: number,
  to: number,
  value: ArgumentValue | undefined,
): Argument {
  const negated = run.type(from) === Minus && run.type(from + 1) === Name;
  const name = negated ? from + 1 : from;
  const isLoneWord = run.type(name) === Name && to === name + 1;
  return {
    start: run.start(from),
    end: run.end(to - 1),
    name: valueFrom > from || isLoneWord ? run.word(name) : undefined,
    negated,
    operator: run.slice(name + 1, valueFrom).replace(/\s/g, ""),
    value,
    text: run.slice(valueFrom, to),
    afterComma: run.type(from - 1) === Comma,
  };
}

/** The empty place before a comma of an array. */
export function emptyItem(run: TokenRun, comma: number): Argument {
  return { ...argumentNode(run, comma, comma, comma + 1, undefined), text: "" };
}

export function stringNode({ start, end, text }: Word): StringLiteral {
  return { kind: "string", start, end, value: unquote(text) };
}

/** The text between a leading quote and its partner. Other text comes back as it is. */
export function unquote(text: string): string {
  const quote = text[0];
  if (quote !== '"' && quote !== "'") return text;
  const end = text.indexOf(quote, 1);
  return text.slice(1, end < 0 ? undefined : end);
}
