import {
  commentsOf,
  visitMembers,
  visitValue,
  type Argument,
  type ArgumentValue,
  type Script,
  type Span,
  type Statement,
} from "../../../grammars/madx";
import { treeOf, type Node } from "./tree";

/** Ever larger stretches around an offset, from the word to the whole text. Each holds the one before. */
export function selectionsAt(script: Script, offset: number): Span[] {
  const { text } = script;
  const spans: Span[] = [{ start: 0, end: text.length }, ...commentsOf(script, offset, offset)];
  const holds = ({ start, end }: Span): boolean => start <= offset && offset <= end;
  for (let node: Node | undefined = treeOf(script).findLast(holds); node; node = node.children.findLast(holds)) {
    const [first, last] = [node.children[0], node.children.at(-1)];
    spans.push(node);
    if (first && last) spans.push({ start: first.start, end: last.end });
    if ("title" in node) continue;
    for (const { statement, base } of node.closer ? [node, node.closer] : [node]) {
      for (const { start, end } of partsOf(statement)) {
        const part = { start: base + start, end: base + end };
        if (holds(part)) spans.push(...withBrackets(part, text, base + statement.start, base + statement.end));
      }
    }
  }
  const chain: Span[] = [];
  for (const { start, end } of spans
    .filter(holds)
    .sort((a, b) => b.end - b.start - (a.end - a.start) || b.start - a.start)) {
    const outer = chain.at(-1);
    if (!outer || (outer.start <= start && end <= outer.end && end - start < outer.end - outer.start && start < end))
      chain.push({ start, end });
  }
  return chain.reverse();
}

function partsOf(statement: Statement): Span[] {
  const parts: (Span | undefined)[] = [statement];
  const addArgument = (argument: Argument): void => void parts.push(argument, argument.name);
  const addValue = (value: ArgumentValue | undefined): void =>
    visitValue(value, (node) => {
      parts.push(node);
      if (node.kind === "attribute") parts.push(node.owner, node.attribute);
      else if (node.kind === "string") parts.push({ start: node.start + 1, end: node.end - 1 });
      else if (node.kind === "call" || node.kind === "lookup") parts.push(node.callee);
      if (node.kind === "lookup") for (const word of node.words) parts.push(word);
    });
  if (statement.kind === "assignment") [statement.target, statement.value].forEach(addValue);
  else if (statement.kind === "command") {
    parts.push(statement.label, statement.head);
    statement.arguments.forEach(addArgument);
    for (const { value } of statement.arguments) addValue(value);
  } else if (statement.kind === "exec") {
    parts.push(statement.macro);
    for (const argument of statement.arguments) parts.push(argument);
  } else if (statement.kind === "line")
    visitMembers(statement.members, (member) => void parts.push(member, member.name));
  else if ("condition" in statement) {
    parts.push(statement.condition);
    statement.condition?.terms.forEach(addValue);
  }
  if ("parameters" in statement) for (const word of [statement.name, ...statement.parameters]) parts.push(word);
  if ("keyword" in statement) parts.push(statement.keyword);
  if ("body" in statement) parts.push(statement.body);
  return parts.filter((part) => part !== undefined);
}

/** The tree has no nodes for brackets: a part is widened until its own balance, and then by the pair around it. */
function withBrackets({ start, end }: Span, text: string, from: number, to: number): Span[] {
  let [depth, lowest] = [0, 0];
  for (const [mark] of text.slice(start, end).matchAll(/[()]/g))
    lowest = Math.min(lowest, (depth += mark === "(" ? 1 : -1));
  const widen = (left: number, right: number): boolean => {
    let [a, b] = [start, end];
    for (; left > 0 && a > from && /[\s(]/.test(text[a - 1]!); a--) left -= +(text[a - 1] === "(");
    for (; right > 0 && b < to && /[\s)]/.test(text[b]!); b++) right -= +(text[b] === ")");
    if (left === 0 && right === 0) [start, end] = [a, b];
    return left === 0 && right === 0;
  };
  widen(0 - lowest, depth - lowest);
  const balanced = { start, end };
  return widen(1, 1) ? [balanced, { start, end }] : [balanced];
}
