import type { SyntaxNode } from "@lezer/common";
import type { parser as Parser } from "@lezer/python";

let parser: typeof Parser | undefined;

/** Most projects have no Python, so the parser is loaded only for the first such file. */
export async function loadPythonParser(): Promise<void> {
  parser ??= (await import("@lezer/python")).parser;
}

export function hasPythonParser(): boolean {
  return parser !== undefined;
}

/** IPython's `%magic` and `!command` lines. In a string that spans lines, a `#` in their place does no harm. */
export const IPYTHON_LINE = /^([ \t]*)(?:%%?time(?:it)?\b|[%!](?![( =])(?!.*(?:"""|''')))/gm;

export function parsePython(text: string): SyntaxNode {
  const plain = text.replace(IPYTHON_LINE, (all, indent: string) =>
    all.length > indent.length + 1 ? `${indent}0;`.padEnd(all.length) : `${indent}#`,
  );
  return parser!.parse(plain).topNode;
}

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling)
    if (child.name !== "Comment") children.push(child);
  return children;
}

/** The node and all below it. */
export function* nodesIn(node: SyntaxNode): Generator<SyntaxNode> {
  const cursor = node.cursor();
  do yield cursor.node;
  while (cursor.next() && cursor.from < node.to);
}

export interface PythonArguments {
  positional: SyntaxNode[];
  named: Map<string, SyntaxNode>;
}

/** A starred argument counts as its star, which is no value that we know. */
export function argumentsOf(call: SyntaxNode, text: string): PythonArguments {
  const found: PythonArguments = { positional: [], named: new Map() };
  const groups: SyntaxNode[][] = [[]];
  for (const child of childrenOf(call.lastChild!)) {
    if (child.name === ",") groups.push([]);
    else if (child.name !== "(" && child.name !== ")") groups.at(-1)!.push(child);
  }
  for (const [first, second, third] of groups) {
    if (second?.name === "AssignOp" && third) found.named.set(text.slice(first!.from, first!.to), third);
    else if (first) found.positional.push(second?.name === "for" ? second : first);
  }
  return found;
}
