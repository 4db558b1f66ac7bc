// The nesting that a reader sees: blocks, pairs such as SEQUENCE and ENDSEQUENCE, and `! #` headings.
import type { Script, Span, Statement } from "../../../grammars/madx";
import { COMMAND_BLOCKS } from "../../../core/catalog";
import { finish, type Steps } from "../../../core/model";

export type ReadText = Pick<Script, "text" | "chunks" | "starts">;

/** A statement; with its body, or with all up to the command that ends it. Its span counts from the start of the text. */
export interface StatementNode extends Span {
  statement: Statement;
  base: number;
  /** The ENDSEQUENCE or the like, which is not among the children. */
  closer: StatementNode | undefined;
  children: readonly Node[];
}

/** A heading, with all up to the next of its rank. */
export interface HeadingNode extends Span {
  title: string;
  rank: number;
  lineEnd: number;
  children: Node[];
}

export type Node = StatementNode | HeadingNode;

const CLOSERS = new Map(COMMAND_BLOCKS.map(({ opener, closer }) => [opener, closer]));
const HEADING = /^![ \t]?(#{1,6})[ \t]+(.*)/;
const CHUNKS_BETWEEN_PAUSES = 1024;
const NONE: readonly never[] = [];

const trees = new WeakMap<ReadText, Node[]>();

export function* treeInSteps(script: ReadText): Steps<Node[]> {
  const known = trees.get(script);
  if (known) return known;
  const statements: StatementNode[] = [];
  for (const [index, chunk] of script.chunks.entries()) {
    for (const node of nodesOf(chunk.statements, script.starts[index]!)) statements.push(node);
    if (index % CHUNKS_BETWEEN_PAUSES === 0) yield;
  }
  const nodes = paired(statements);
  yield;
  const tree = withHeadings(nodes, headingsOf(script).reverse(), script.text.trimEnd().length, script.text);
  trees.set(script, tree);
  return tree;
}

export function treeOf(script: ReadText): Node[] {
  return finish(treeInSteps(script));
}

/** Every node, outer ones first. */
export function visitNodes(nodes: readonly Node[], visit: (node: Node) => void): void {
  for (const node of nodes) {
    visit(node);
    visitNodes(node.children, visit);
  }
}

function nodesOf(statements: readonly Statement[], base: number): StatementNode[] {
  return statements.map((statement) => ({
    start: base + statement.start,
    end: base + statement.end,
    statement,
    base,
    closer: undefined,
    children: "body" in statement ? paired(nodesOf(statement.body.statements, base)) : NONE,
  }));
}

/** An opener that is never closed stays a plain statement. */
function paired(nodes: StatementNode[]): StatementNode[] {
  const result: StatementNode[] = [];
  const open: { closer: string; index: number }[] = [];
  for (const node of nodes) {
    const key = node.statement.kind === "command" ? node.statement.head.key : "";
    const closer = CLOSERS.get(key);
    const depth = open.findLastIndex((each) => each.closer === (closer ?? key));
    const [opener] = depth < 0 ? [] : open.splice(depth);
    if (opener && !closer) {
      const children = result.splice(opener.index + 1);
      Object.assign(result[opener.index]!, { children, closer: node, end: node.end });
      continue;
    }
    if (closer) open.push({ closer, index: result.length });
    result.push(node);
  }
  return result;
}

function headingsOf({ text, chunks, starts }: ReadText): HeadingNode[] {
  const headings: HeadingNode[] = [];
  let inFence = false;
  for (const [index, chunk] of chunks.entries()) {
    if (chunk.comments.length === 0) inFence = false;
    for (const comment of chunk.comments) {
      if (!comment.startsLine) continue;
      const [start, end] = [starts[index]! + comment.start, starts[index]! + comment.end];
      const line = text.slice(start, end);
      if (/^!\s*(```|~~~(?!~))/.test(line)) inFence = !inFence;
      const [, marks, rest = ""] = (inFence ? undefined : HEADING.exec(line)) ?? [];
      const title = rest.slice(0, 200).replace(/[\s#]+$/, "");
      if (marks && /[\p{L}\d]/u.test(title))
        headings.push({ start, end, lineEnd: end, title, rank: marks.length, children: [] });
    }
  }
  return headings;
}

/** Takes the headings that start before `end` from the end of the list. None reaches beyond the block that it is in. */
function withHeadings(nodes: readonly StatementNode[], headings: HeadingNode[], end: number, text: string): Node[] {
  const result: Node[] = [];
  const open: HeadingNode[] = [];
  const closeAt = (offset: number, rank: number): void => {
    while (offset > 0 && text.charCodeAt(offset - 1) <= 32) offset--;
    while (open.length && open.at(-1)!.rank >= rank) {
      const heading = open.pop()!;
      heading.end = Math.max(offset, heading.lineEnd, heading.children.at(-1)?.end ?? 0);
    }
  };
  const takeUpTo = (offset: number): void => {
    while (headings.length && headings.at(-1)!.start < offset) {
      const heading = headings.pop()!;
      closeAt(heading.start, heading.rank);
      (open.at(-1)?.children ?? result).push(heading);
      open.push(heading);
    }
  };
  for (const node of nodes) {
    takeUpTo(node.start);
    (open.at(-1)?.children ?? result).push(node);
    if (!headings.length || headings.at(-1)!.start >= node.end) continue;
    if (node.closer || "body" in node.statement)
      node.children = withHeadings(
        node.children as StatementNode[],
        headings,
        node.closer?.start ?? node.end - 1,
        text,
      );
    // A comment in the middle of a statement is no heading.
    while (headings.length && headings.at(-1)!.start < node.end) headings.pop();
  }
  takeUpTo(end);
  closeAt(end, 0);
  return result;
}
