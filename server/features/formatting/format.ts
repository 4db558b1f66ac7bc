import { commonPrefix, commonSuffix, lastAtOrBefore, type Edit, type Script, type Span } from "../../../grammars/madx";
import { applyEdits } from "../../../core/checks";
import type { Steps } from "../../../core/model";
import { tablesIn } from "./alignment";
import { Indenter, setLevels, usualIndentation, type Indentation } from "./indentation";
import { linesOf, type ChunkLines, type Line } from "./lines";
import { render } from "./render";
import { readsTheSame } from "./soundness";
import { readStatements } from "./statements";

export interface FormatOptions {
  /** By default, that of the script. */
  indentation?: Indentation | undefined;
  /** Only the lines that it touches change. */
  range?: Span | undefined;
}

/** So many chunks on each side of a range are read, to see the columns that run through it. */
const CONTEXT = 200;

/** Edits that change blanks only, in order. The script must have been read with no template values. */
export function* formatInSteps(script: Script, { indentation, range }: FormatOptions = {}): Steps<Edit[]> {
  const { text, starts, droppedFrom } = script;
  const from = range ? Math.max(0, lastAtOrBefore(starts, range.start) - CONTEXT) : 0;
  // What MAD-X drops at the end of a file is broken.
  const to = Math.min(droppedFrom, range ? lastAtOrBefore(starts, range.end) + CONTEXT : Infinity);
  const chunks: ChunkLines[] = [];
  for (let index = from; index < to; index++) {
    chunks.push(linesOf(text, script.chunks[index]!, starts[index]!));
    readStatements(chunks.at(-1)!);
    if (index % 64 === 0) yield;
  }
  const lines = chunks.flatMap((chunk) => chunk.lines);
  setLevels(script, lines);
  const options = indentation ?? usualIndentation(lines);
  const tables = yield* tablesIn(lines, options.tabSize);
  new Indenter(options).indent(chunks, lines, tables);
  yield;
  const texts = render(lines, options.tabSize);
  const isAsked = ({ start, end }: Line): boolean =>
    !range || (range.start <= end && start < Math.max(range.end, range.start + 1));
  const edits: Edit[] = [];
  for (const { chunk, base, lines: own } of chunks) {
    const found = own.flatMap((line) => (texts.has(line) && isAsked(line) ? editOf(text, line, texts.get(line)!) : []));
    if (found.length === 0) continue;
    const source = text.slice(base, base + chunk.length);
    const local = found.map((edit) => ({ ...edit, start: edit.start - base, end: edit.end - base }));
    if (readsTheSame(source, chunk, applyEdits(source, local))) for (const edit of found) edits.push(edit);
    yield;
  }
  const last = lines.at(-1);
  if (!range && last?.end === text.length && texts.get(last)) {
    const lineEnd = text[text.indexOf("\n") - 1] === "\r" ? "\r\n" : "\n";
    const touching = edits.at(-1)?.end === text.length ? edits.pop() : undefined;
    edits.push({ start: touching?.start ?? text.length, end: text.length, text: (touching?.text ?? "") + lineEnd });
  }
  return edits;
}

function editOf(text: string, { start, end }: Line, now: string): Edit[] {
  const old = text.slice(start, end);
  if (old === now) return [];
  const prefix = commonPrefix(old, now);
  const suffix = commonSuffix(old, now, prefix);
  return [{ start: start + prefix, end: end - suffix, text: now.slice(prefix, now.length - suffix) }];
}
