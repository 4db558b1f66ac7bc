import type { Argument, ArgumentValue } from "./ast";
import { firstFlaw } from "./expressionShape";
import { Close, CloseBrace, Colon, Comma, isRelation, Minus, Name, Numeral, Open, OpenBrace, Quoted } from "./lexer";
import { expressionIn } from "./parser";
import type { TokenRun } from "./tokenRun";

/** What follows a command's name. Which attribute takes which kind of value is for the reader of the tree to judge. */
export function argumentsIn(run: TokenRun, from: number, to: number, inArray = false): Argument[] {
  const found: Argument[] = [];
  let afterComma = false;
  for (let index = from; index < to;) {
    if (run.type(index) === Comma) {
      // In an array, an empty place is a zero.
      if (inArray && (afterComma || index === from)) {
        found.push({
          ...run.span(index),
          name: undefined,
          negated: false,
          operator: "",
          value: undefined,
          text: "",
          afterComma,
        });
      }
      afterComma = true;
      index++;
      continue;
    }
    const negated = run.type(index) === Minus && run.type(index + 1) === Name;
    const nameAt = negated ? index + 1 : index;
    const valueAt = run.type(nameAt) === Name && !inArray ? operatorEnd(run, nameAt + 1) : nameAt + 1;
    const named = valueAt > nameAt + 1;
    const first = named ? valueAt : index;
    const end = valueEnd(run, first, to, inArray);
    const isWord = !named && run.type(nameAt) === Name && end === nameAt + 1;
    found.push({
      start: run.start(index),
      end: run.end(end - 1),
      name: named || isWord ? run.word(nameAt) : undefined,
      negated,
      operator: !named
        ? ""
        : valueAt === nameAt + 2
          ? run.image(nameAt + 1)
          : run.slice(nameAt + 1, valueAt).replace(/\s/g, ""),
      value: first < end ? valueIn(run, first, end, inArray) : undefined,
      text: run.slice(first, end),
      afterComma,
    });
    afterComma = false;
    index = end;
  }
  // A copy has no spare capacity.
  return found.slice();
}

function operatorEnd(run: TokenRun, from: number): number {
  let index = run.type(from) === Colon ? from + 1 : from;
  if (!isRelation(run.type(index))) return from;
  while (isRelation(run.type(index))) index++;
  return index;
}

/** A value ends at a comma, after its closing brace, or where a word follows it with no operator between. */
function valueEnd(run: TokenRun, from: number, to: number, inArray: boolean): number {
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
  return previous === Quoted || (endsValue && run.followsBlank(index));
}

function valueIn(run: TokenRun, from: number, to: number, inArray: boolean): ArgumentValue {
  const type = run.type(from);
  if (type === Quoted && to === from + 1) return { kind: "string", ...run.span(from), value: unquote(run.image(from)) };
  if (type === OpenBrace && !inArray) {
    const items = argumentsIn(run, from + 1, run.type(to - 1) === CloseBrace ? to - 1 : to, true);
    return { kind: "array", ...run.span(from, to), items };
  }
  const expression = expressionIn(run, from, to);
  if (expression.kind !== "malformed") return expression;
  const [relation, surplus] = run.outermost(from, to, isRelation);
  if (relation === undefined || surplus !== undefined) return expression;
  if (firstFlaw(run, from, relation) >= 0 || firstFlaw(run, relation + 1, to) >= 0) return expression;
  const [left, right] = [expressionIn(run, from, relation), expressionIn(run, relation + 1, to)];
  return { kind: "comparison", ...run.span(from, to), operator: run.image(relation), left, right };
}

/** The text between a leading quote and its partner. Other text comes back as it is. */
export function unquote(text: string): string {
  const quote = text[0];
  if (quote !== '"' && quote !== "'") return text;
  const end = text.indexOf(quote, 1);
  return text.slice(1, end < 0 ? undefined : end);
}
