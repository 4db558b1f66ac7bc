// What the formatter leaves alone, and the proof that MAD-X reads the rest as before.
import {
  readChunk,
  tokenize,
  visitValue,
  type Chunk,
  type Command,
  type Statement,
  type SyntaxProblem,
} from "../../../grammars/madx";
import { findCommand, takesAttributes } from "../../../core/catalog";
import { codeOf } from "./lines";

/** After such a problem it is not even sure where statements and comments end. */
export function breaksChunk({ code }: SyntaxProblem): boolean {
  return /^(unbalanced|unclosed|unseen|over-limit|missing-braces|empty-statement)/.test(code);
}

export function isBroken(statement: Statement): boolean {
  if (statement.isBroken || statement.kind === "placeholder") return true;
  return statement.kind === "command" && takesAttributes(statement.head.key) && hasBrokenArgument(statement);
}

function hasBrokenArgument({ head, arguments: list }: Command): boolean {
  const { attributes } = findCommand(head.key) ?? findCommand("marker")!;
  let isText = false;
  return list.some(({ name, operator, value, afterComma }, index) => {
    if (operator) isText = attributes.get(name!.key)?.type.startsWith("string") ?? false;
    let isMalformed = false;
    if (!isText) visitValue(value, (node) => (isMalformed ||= node.kind === "malformed"));
    return isMalformed || (index > 0 && !afterComma) || (operator !== "" && !value);
  });
}

/** All that decides how MAD-X reads a chunk: its tokens line by line, its comments, and when it is run. */
function fingerprint(source: string, chunk: Chunk): string {
  const code = codeOf(source, chunk);
  let end = 0;
  const tokens = tokenize(code).map(({ image, startOffset }) => {
    const breaks = code.slice(end, startOffset).replace(/[^\n]/g, "");
    end = startOffset + image.length;
    return breaks + image;
  });
  const comments = chunk.comments.map(({ start, end }) => source.slice(start, end).trimEnd());
  const { endsAtBrace, braceBalance, lastCharacter, problems, statements } = chunk;
  const forms = statements.map(({ kind, isBroken }) => `${kind} ${isBroken}`);
  return JSON.stringify([
    tokens,
    comments,
    endsAtBrace,
    braceBalance,
    lastCharacter,
    forms,
    problems.map(({ code }) => code),
  ]);
}

export function readsTheSame(source: string, chunk: Chunk, formatted: string): boolean {
  const isPlain = chunk.comments.length === 0 && chunk.statements.every((statement) => !("body" in statement));
  if (isPlain && source.trim() === formatted.trim()) return true;
  const reread = readChunk(formatted, 0, {}, false);
  return reread.length === formatted.length && fingerprint(formatted, reread) === fingerprint(source, chunk);
}
