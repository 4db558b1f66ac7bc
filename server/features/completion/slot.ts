// What may stand at the cursor.
import { PREFIXES, unquote } from "../../../grammars/madx";
import {
  findCommand,
  lookupFunctionNames,
  takesAttributes,
  type AttributeFacts,
  type CommandFacts,
} from "../../../core/catalog";
import type { Scope } from "../../../core/model";
import { BLOCK_KEYWORDS, isWord, type Cursor, type Token } from "./cursor";

/** A command or an element, with what the statement gives it. */
export interface Call {
  head: string;
  facts: CommandFacts;
  /** The statement defines an element or a sequence. */
  hasLabel: boolean;
  /** The first word of each attribute's value, before and after the cursor. A flag has the empty one. */
  given: Map<string, string>;
}

export type Slot =
  | { kind: "statement" | "class" | "macro" | "member" | "command" | "anyName" | "prefixed" | "beam" }
  /** `call` is set where it is the value of an attribute. */
  | { kind: "expression"; call?: Call; attribute?: AttributeFacts }
  | { kind: "arrow"; owner: string; isTarget: boolean }
  | { kind: "lookup"; callee: string; before: string[] }
  /** `list` is the attribute whose list of words may go on. */
  | { kind: "attribute"; call: Call; isNegated: boolean; list: AttributeFacts | undefined }
  /** Of a string or logical attribute, from the offset `start` on. */
  | { kind: "value"; call: Call; attribute: AttributeFacts; start: number };

/** What follows the commands that take no attributes. */
const OPERANDS = new Map(Object.entries({ value: "expression", show: "anyName", help: "command" } as const));
const OPERATORS = new Set(["=", ":=", "<", ">"]);

export function slotAt(cursor: Cursor, scope: Scope, typed: string): Slot | undefined {
  const { tokens, brackets, word, quote } = cursor;
  const [first] = tokens;
  const [last, beforeLast] = [tokens.at(-1), tokens.at(-2)];
  if (!first || !last) return quote === undefined ? { kind: "statement" } : undefined;
  if (quote === undefined) {
    if (last.key === "->")
      return beforeLast?.end === last.start && last.end === word.start
        ? { kind: "arrow", owner: beforeLast.key, isTarget: tokens.length === 2 }
        : undefined;
    if (/^beam%/i.test(typed)) return { kind: "beam" };
    const inner = brackets.at(-1);
    const callee = inner && tokens[inner.index]!.key === "(" ? tokens[inner.index - 1]?.key : undefined;
    if (inner && callee && lookupFunctionNames.has(callee))
      return { kind: "lookup", callee, before: inner.parts.slice(0, -1).map((part) => part[0]?.key ?? "") };
  }
  let start = 0;
  while (PREFIXES.has(tokens[start]?.key ?? "") && (start + 1 === tokens.length || isWord(tokens[start + 1]))) start++;
  const rest = tokens.slice(start);
  const colon = rest[1]?.key === "(" ? rest.findIndex(({ key }) => key === ")") + 1 : 1;
  const head = rest[colon]?.key === ":" ? colon + 1 : 0;
  const isAssignment = /^:?=$/.test(rest[rest[1]?.key === "->" ? 3 : 1]?.key ?? "");
  if (!isAssignment && rest[head] && !BLOCK_KEYWORDS.has(first.key))
    return commandSlot(cursor, scope, rest.slice(head), head > 0);
  if (quote !== undefined) return undefined;
  if (rest.length === 0) return { kind: "prefixed" };
  if (!isAssignment && head > 0) return { kind: "class" };
  return isAssignment || brackets.length ? { kind: "expression" } : undefined;
}

function commandSlot(cursor: Cursor, scope: Scope, tokens: readonly Token[], hasLabel: boolean): Slot | undefined {
  const head = tokens[0]!.key;
  const isInBrackets = cursor.brackets.length > 0;
  if (hasLabel && (head === "line" || head === "macro"))
    return head === "line" && isInBrackets ? { kind: "member" } : undefined;
  if (!takesAttributes(head)) {
    if (cursor.quote !== undefined) return undefined;
    if (head === "exec" && isInBrackets) return { kind: "anyName" };
    if (head === "exec") return tokens.slice(1).some(isWord) ? undefined : { kind: "macro" };
    const kind = OPERANDS.get(head);
    return kind && { kind };
  }
  const facts = factsOf(scope, head);
  if (!facts)
    return tokens.some(({ key }) => OPERATORS.has(key)) && tokens.at(-1)!.key !== "," && cursor.quote === undefined
      ? { kind: "expression" }
      : undefined;
  const call: Call = { head, facts, hasLabel, given: givenIn([...tokens.slice(1), ...cursor.following], facts) };
  return argumentSlot(cursor, call, tokens);
}

/** While its definition is being typed, or in a macro, an element may be known only to the end of the job. */
export function factsOf(scope: Scope, key: string): CommandFacts | undefined {
  const { elements, blocks, sequences } = scope.model;
  let element = scope.element(key) ?? elements.getByKey(key) ?? blocks.getByKey(key);
  while (element?.previous && !element.facts) element = element.previous;
  return findCommand(key) ?? element?.facts ?? (sequences.has(key) ? findCommand("sequence") : undefined);
}

function givenIn(tokens: readonly Token[], facts: CommandFacts): Map<string, string> {
  const given = new Map<string, string>();
  for (const [index, { key }] of tokens.entries()) {
    const type = facts.attributes.get(key)?.type;
    if (!type || OPERATORS.has(tokens[index - 1]?.key ?? "")) continue;
    if (OPERATORS.has(tokens[index + 1]?.key ?? "")) given.set(key, unquote(tokens[index + 2]?.key ?? ""));
    else if (type === "logical" || type === "string") given.set(key, "");
  }
  return given;
}

function argumentSlot(cursor: Cursor, call: Call, tokens: readonly Token[]): Slot | undefined {
  const { attributes } = call.facts;
  const last = tokens.at(-1)!;
  // The last attribute that was named, and whether a comma has ended its value.
  let attribute: AttributeFacts | undefined;
  let operator: Token | undefined;
  let isEnded = true;
  let isBraced = false;
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    const { key } = token;
    const previous = tokens[index - 1];
    if (key === "(" || key === "{") [depth, isBraced] = [depth + 1, isBraced || key === "{"];
    else if (key === ")" || key === "}") depth--;
    else if (depth > 0 || index === 0) continue;
    else if (key === ",") isEnded = true;
    else if (OPERATORS.has(key) && isWord(previous) && (isEnded || attributes.has(previous.key)) && index > 1)
      [attribute, operator, isEnded, isBraced] = [attributes.get(previous.key), token, false, false];
    else if (isEnded && attributes.has(key)) attribute = undefined;
  }
  const isList = attribute?.type === "stringArray";
  if (isEnded && depth === 0) {
    if (isList && !isBraced && cursor.quote !== undefined)
      return { kind: "value", call, attribute: attribute!, start: last.end };
    const isNegated = last.key === "-";
    if (cursor.quote !== undefined) return undefined;
    return { kind: "attribute", call, isNegated, list: isList && !isBraced && !isNegated ? attribute : undefined };
  }
  if (attribute && (isList || attribute.type === "string" || attribute.type === "logical")) {
    const holdsExpression = attribute.name === "expr" || attribute.name === "deltap";
    if (holdsExpression) return { kind: "expression", call, attribute };
    // After a finished word only an attribute can follow, with no comma needed.
    const isFinished =
      last !== operator && last.end < cursor.word.start && /^[\w"'#]|^}$/.test(last.key) && depth === 0;
    if (isFinished) return { kind: "attribute", call, isNegated: false, list: undefined };
    return {
      kind: "value",
      call,
      attribute,
      start: tokens[tokens.indexOf(operator!) + 1]?.start ?? cursor.quote ?? cursor.word.start,
    };
  }
  return cursor.quote === undefined ? { kind: "expression", call, ...(attribute && { attribute }) } : undefined;
}
