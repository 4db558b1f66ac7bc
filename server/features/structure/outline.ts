import { HOLE, unquote, type Command, type Span, type Word } from "../../../grammars/madx";
import { findCommand } from "../../../core/catalog";
import type { Steps } from "../../../core/model";
import { treeInSteps, type Node, type ReadText, type StatementNode } from "./tree";
import { kindOfLabel } from "../occurrences/occurrence";

export type OutlineKind =
  | "heading"
  | "variable"
  | "constant"
  | "element"
  | "sequence"
  | "macro"
  | "block"
  | "label"
  | "table"
  /** A CALL. */
  | "file"
  /** MATCH, TRACK or SEQEDIT, up to its end. */
  | "section";

export interface OutlineItem extends Span {
  kind: OutlineKind;
  name: string;
  detail: string;
  selection: Span;
  children: OutlineItem[];
}

type Entry = Pick<OutlineItem, "kind" | "detail"> & { word: Pick<Word, "start" | "end" | "text"> };

const MAX_DETAIL = 60;
/** The attribute that names what a command without a label is listed for. */
const NAMED_BY = new Map<string, [string, OutlineKind]>([
  ["call", ["file", "file"]],
  ["create", ["table", "table"]],
  ["readtable", ["table", "table"]],
  ["readmytable", ["table", "table"]],
  ["savebeta", ["label", "block"]],
  ["extract", ["newname", "sequence"]],
  ["install", ["element", "element"]],
]);

/** What a file defines and calls, under its headings. A variable that is assigned again is listed once in each. */
export function* outlineOf(script: ReadText): Steps<OutlineItem[]> {
  return yield* itemsOf(yield* treeInSteps(script), [], new Set());
}

function* itemsOf(nodes: readonly Node[], items: OutlineItem[], assigned: Set<string>): Steps<OutlineItem[]> {
  for (const [index, node] of nodes.entries()) {
    if (index % 256 === 0) yield;
    const { start, end } = node;
    const base = "base" in node ? node.base : 0;
    const entry: Entry | undefined =
      "title" in node
        ? { kind: "heading", detail: "", word: { start, end: node.lineEnd, text: node.title } }
        : entryOf(node, assigned);
    if (!entry?.word.text.trim()) {
      if (node.children.length) yield* itemsOf(node.children, items, assigned);
      continue;
    }
    const { kind, word, detail } = entry;
    items.push({
      kind,
      start,
      end,
      name: word.text.replaceAll(HOLE, "…"),
      detail: (detail.length > MAX_DETAIL ? `${detail.slice(0, MAX_DETAIL)}…` : detail).replaceAll(HOLE, "…"),
      selection: { start: base + word.start, end: base + word.end },
      children: node.children.length ? yield* itemsOf(node.children, [], new Set()) : [],
    });
  }
  return items;
}

function entryOf({ statement, closer }: StatementNode, assigned: Set<string>): Entry | undefined {
  switch (statement.kind) {
    case "assignment": {
      const { target, prefixes, deferred, text } = statement;
      if (target.kind !== "name" || assigned.has(target.key)) return undefined;
      assigned.add(target.key);
      const kind = prefixes.some(({ key }) => key === "const") ? "constant" : "variable";
      return { kind, word: target, detail: `${deferred ? ":=" : "="} ${text}` };
    }
    case "line":
    case "macro": {
      const names = statement.parameters.map(({ text }) => text).join(", ");
      const detail = statement.kind + (names && `(${names})`);
      return { kind: statement.kind === "line" ? "sequence" : "macro", word: statement.name, detail };
    }
    case "command":
      return commandEntry(statement, closer !== undefined);
    default:
      return undefined;
  }
}

function commandEntry(command: Command, isSection: boolean): Entry | undefined {
  const { label, head } = command;
  if (label) {
    const kind = kindOfLabel(head.key);
    return { kind: findCommand(head.key)?.kind === "command" ? kind : "element", word: label, detail: head.text };
  }
  if (isSection) return { kind: "section", word: head, detail: valueOf(command, "sequence")?.text ?? "" };
  const [attribute, kind] = NAMED_BY.get(head.key) ?? [];
  const word = attribute && valueOf(command, attribute);
  const detail = head.key === "install" ? valueOf(command, "class")?.text : head.key;
  return word && kind && detail ? { kind, word, detail } : undefined;
}

function valueOf(command: Command, attribute: string): Entry["word"] | undefined {
  const argument = command.arguments.find(({ name, operator }) => operator && name?.key === attribute);
  return argument?.value && { start: argument.value.start, end: argument.end, text: unquote(argument.text) };
}
