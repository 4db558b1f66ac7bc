import type { ArgumentValue, Comment, LineMember, Statement } from "./ast";
import { lastAtOrBefore } from "./pieces";
import type { Script } from "./script";

export interface Located {
  statement: Statement;
  /** Add it to an offset in the statement to get the offset in the text. */
  base: number;
  /** The blocks and macros around it, outermost first. */
  parents: readonly Statement[];
}

/** Every statement in the order of the text, those in blocks and macro bodies too; or those of the chunks in a range. */
export function* statementsOf(script: Script, from = 0, to = Infinity): Generator<Located> {
  for (
    let index = lastAtOrBefore(script.starts, from);
    index < script.chunks.length && script.starts[index]! <= to;
    index++
  ) {
    yield* statementsIn(script.chunks[index]!.statements, script.starts[index]!);
  }
}

export function* statementsIn(
  statements: readonly Statement[],
  base: number,
  parents: readonly Statement[] = [],
): Generator<Located> {
  for (const statement of statements) {
    yield { statement, base, parents };
    if ("body" in statement) yield* statementsIn(statement.body.statements, base, [...parents, statement]);
  }
}

/** The innermost statement that holds the offset or ends at it. */
export function statementAt(script: Script, offset: number): Located | undefined {
  let found: Located | undefined;
  for (const located of statementsOf(script, offset, offset)) {
    if (located.base + located.statement.start <= offset && offset <= located.base + located.statement.end)
      found = located;
  }
  return found;
}

/** The comments, with offsets that count from the start of the text; or those of the chunks in a range. */
export function* commentsOf(script: Script, from = 0, to = Infinity): Generator<Comment> {
  for (
    let index = lastAtOrBefore(script.starts, from);
    index < script.chunks.length && script.starts[index]! <= to;
    index++
  ) {
    const base = script.starts[index]!;
    for (const comment of script.chunks[index]!.comments)
      yield { ...comment, start: base + comment.start, end: base + comment.end };
  }
}

/** Visits a value and all that is inside it, outer nodes first. */
export function visitValue(node: ArgumentValue | undefined, visit: (node: ArgumentValue) => void): void {
  if (!node) return;
  visit(node);
  switch (node.kind) {
    case "binary":
    case "comparison":
      visitValue(node.left, visit);
      return visitValue(node.right, visit);
    case "negation":
      return visitValue(node.operand, visit);
    case "call":
      return visitValue(node.argument, visit);
    case "array":
      return node.items.forEach((item) => visitValue(item.value, visit));
    case "malformed":
      return node.names.forEach((name) => visit(name));
    default:
  }
}

export function visitMembers(members: readonly LineMember[], visit: (member: LineMember) => void): void {
  for (const member of members) {
    visit(member);
    visitMembers(member.members, visit);
  }
}
