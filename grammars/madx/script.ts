import type { Expression, SyntaxProblem } from "./ast";
import { readChunk, type Chunk } from "./chunkReader";
import { grammar } from "./grammar";
import { lastAtOrBefore } from "./pieces";
import type { TemplateValues } from "./placeholders";
import { insertion, problemAt, safe } from "./problems";
import { TokenRun } from "./tokenRun";

/** A parsed text. It never changes; an edit makes a new one that shares the untouched chunks. */
export interface Script {
  text: string;
  chunks: readonly Chunk[];
  /** The offset of each chunk in the text. */
  starts: readonly number[];
  /** The indexes of the chunks that have problems. */
  faulty: readonly number[];
  /** The index of the chunk from which MAD-X runs nothing, as it waits in vain for an ending; else `chunks.length`. */
  droppedFrom: number;
  /** The problem that no chunk shows by itself. Its offsets count from the start of the text. */
  droppedProblem: SyntaxProblem | undefined;
}

/** Any text gives a script. With `previous`, read with the same values, only the changed chunks are read again. */
export function parseScript(text: string, previous?: Script, values: TemplateValues = {}): Script {
  if (previous?.text === text) return previous;
  const prefix = previous ? commonPrefix(previous.text, text) : 0;
  const first = previous ? lastAtOrBefore(previous.starts, prefix - 1) : 0;
  const chunks = previous?.chunks.slice(0, first) ?? [];
  const unchangedFrom = text.length - (previous ? commonSuffix(previous.text, text, prefix) : 0);
  let position = previous?.starts[first] ?? 0;
  let rest: readonly Chunk[] = [];
  while (position < text.length) {
    const chunk = readChunk(text, position, values, previous !== undefined);
    chunks.push(chunk);
    position += chunk.length;
    if (!previous || position < unchangedFrom) continue;
    const oldPosition = position - text.length + previous.text.length;
    const index = lastAtOrBefore(previous.starts, oldPosition);
    if (previous.starts[index] !== oldPosition) continue;
    rest = previous.chunks.slice(index);
    break;
  }
  return scriptOfChunks(text, rest.length ? chunks.concat(rest) : chunks);
}

export function scriptOfChunks(text: string, chunks: Chunk[]): Script {
  const starts: number[] = [];
  const faulty: number[] = [];
  let position = 0;
  let pending = -1;
  let unbalanced = -1;
  let balance = 0;
  for (let index = 0; index < chunks.length; index++) {
    const chunk = chunks[index]!;
    starts.push(position);
    position += chunk.length;
    if (chunk.problems.length) faulty.push(index);
    if (!chunk.lastCharacter) continue;
    if (balance === 0) unbalanced = index;
    balance += chunk.braceBalance;
    if (pending < 0) pending = index;
    if (balance === 0 && runsAtItsEnd(chunk, chunks[pending])) pending = -1;
  }
  const script: Script = {
    text,
    chunks,
    starts,
    faulty,
    droppedFrom: pending < 0 ? chunks.length : pending,
    droppedProblem: undefined,
  };
  if (pending >= 0) script.droppedProblem = balance ? braceInString(script, unbalanced) : unendedBlock(script);
  return script;
}

/** Whether MAD-X runs what it has gathered since `first` once it has read `chunk`. */
export function runsAtItsEnd(chunk: Chunk, first = chunk): boolean {
  return chunk.lastCharacter === ";" || (chunk.lastCharacter === "}" && first.endsAtBrace);
}

function braceInString({ text, chunks, starts }: Script, index: number): SyntaxProblem | undefined {
  const chunk = chunks[index]!;
  if (chunk.problems.some((problem) => problem.code === "unbalanced-brace" || problem.code === "unclosed-string"))
    return undefined;
  const source = text.slice(starts[index], starts[index]! + chunk.length);
  const count = (string: string, brace: string): number => string.split(brace).length;
  const string = [...source.matchAll(/"[^"\n]*"|'[^'\n]*'/g)].find(
    ([string]) => count(string, "{") !== count(string, "}"),
  );
  const start = starts[index]! + (string ? string.index + string[0].search(/[{}]/) : source.search(/[{}]/));
  const message =
    "MAD-X counts braces in strings too, and this one has no matching brace. It silently drops everything from here to the end of the file.";
  return problemAt({ start, end: start + 1 }, "unbalanced-brace", message);
}

function unendedBlock({ chunks, starts }: Script): SyntaxProblem | undefined {
  const index = chunks.findLastIndex((chunk) => chunk.lastCharacter);
  const chunk = chunks[index]!;
  const last = chunk.statements.at(-1);
  if (chunk.lastCharacter !== "}" || !last || !("body" in last) || chunk.statements.some(({ isBroken }) => isBroken))
    return undefined;
  const end = starts[index]! + last.end;
  const message =
    "MAD-X silently drops this block, with its line. It expects a `;` after a block that is not at the start of its line, or that follows a tab.";
  return problemAt({ start: end - 1, end }, "dropped-last-line", message, safe(insertion("Add `;`", end, ";")));
}

const STRIDE = 4096;

export function commonPrefix(a: string, b: string): number {
  const limit = Math.min(a.length, b.length);
  let length = 0;
  while (length + STRIDE <= limit && a.slice(length, length + STRIDE) === b.slice(length, length + STRIDE))
    length += STRIDE;
  while (length < limit && a[length] === b[length]) length++;
  return length;
}

export function commonSuffix(a: string, b: string, prefix: number): number {
  const limit = Math.min(a.length, b.length) - prefix;
  const stride = (text: string, length: number): string =>
    text.slice(text.length - length - STRIDE, text.length - length);
  let length = 0;
  while (length + STRIDE <= limit && stride(a, length) === stride(b, length)) length += STRIDE;
  while (length < limit && a[a.length - 1 - length] === b[b.length - 1 - length]) length++;
  return length;
}

/** The syntax problems of a script, with offsets that count from the start of the text. */
export function problemsOf(script: Script): SyntaxProblem[] {
  const problems = script.chunks.flatMap((chunk, index) =>
    chunk.problems.map((problem) => shiftProblem(problem, script.starts[index]!)),
  );
  return script.droppedProblem ? [...problems, script.droppedProblem] : problems;
}

function shiftProblem(problem: SyntaxProblem, shift: number): SyntaxProblem {
  const edits =
    problem.quickFix?.edits.map((edit) => ({ ...edit, start: edit.start + shift, end: edit.end + shift })) ?? [];
  return {
    ...problem,
    start: problem.start + shift,
    end: problem.end + shift,
    quickFix: problem.quickFix && { ...problem.quickFix, edits },
  };
}

/** Whether MAD-X, given this text, would wait for more before running the last of it. */
export function isUnfinished(text: string): boolean {
  const { chunks, droppedFrom } = parseScript(text);
  const last = chunks.at(-1)?.comments.at(-1);
  const tail =
    last?.kind === "block" ? text.slice(text.length - chunks.at(-1)!.length).slice(last.start, last.end) : "*/";
  return droppedFrom < chunks.length || !tail.endsWith("*/") || (chunks.at(-1)?.hidesCode ?? false);
}

/** One expression by itself. Text that is none gives a malformed node, whose problem says why. */
export function parseExpression(text: string): Expression {
  const run = TokenRun.of(text);
  if (run.tokens.length) return grammar().reading(run).value(run.tokens.length);
  const problem = problemAt({ start: 0, end: 0 }, "illegal-expression", "A value is missing.");
  return { kind: "malformed", start: 0, end: 0, problem, names: [], reading: undefined };
}
