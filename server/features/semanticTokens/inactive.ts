import { statementsOf, type Span } from "../../../grammars/madx";
import { placeOf } from "../../../core/model";
import type { Snapshot } from "../snapshot";

/**
 * The text that the job never executes, in order: blocks not entered, and what follows STOP or RETURN.
 * A macro that is never run is left out, or most of any library would be.
 */
export function inactiveSpans(snapshot: Snapshot): Span[] {
  const { model, file } = snapshot;
  const use = model.files.get(file.path);
  const places = model.unexecuted
    .filter(
      ({ site, block }) => site.file.path === file.path && site.statement.kind !== "macro" && block.statements.length,
    )
    .map(({ site, block }) => placeOf(site, { start: block.start + 1, end: block.end - 1 }));
  if (use && use.readUpTo < use.file.text.length) {
    const [first] = statementsOf(use.file.script, use.readUpTo);
    const start = first && first.base + first.statement.start;
    if (start !== undefined && start >= use.readUpTo) places.push({ file: use.file, start, end: use.file.text.length });
  }
  const spans: Span[] = [];
  for (const { start, end } of places.map((place) => snapshot.current(place)).sort((a, b) => a.start - b.start))
    if (start < end && start >= (spans.at(-1)?.end ?? 0)) spans.push({ start, end });
  return spans;
}

/** The same text line by line, without the blanks around it. In Markdown that leaves out the prose. */
export function* linesIn(text: string, { start, end }: Span): Generator<Span> {
  for (const { 0: line, index } of text.slice(start, end).matchAll(/\S[^\r\n]*/g))
    yield { start: start + index, end: start + index + line.trimEnd().length };
}
