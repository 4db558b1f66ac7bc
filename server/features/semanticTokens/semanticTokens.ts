import { statementsOf, type Span } from "../../../grammars/madx";
import type { Steps } from "../../../core/model";
import type { SourceFile } from "../../../core/project";
import { sitesByStart } from "../moments";
import { occurrencesIn } from "../occurrences/occurrences";
import type { Snapshot } from "../snapshot";
import { classify } from "./classify";
import { linesIn } from "./inactive";
import { Modifier, TOKEN_TYPES, type TokenType } from "./legend";

const STATEMENTS_BETWEEN_PAUSES = 64;

/**
 * The tokens of the statements that reach into a span, as the protocol encodes them. The snapshot must be settled.
 * The text of `dimmed` becomes comment, which is how any editor can dim it.
 */
export function* semanticTokensIn(snapshot: Snapshot, span: Span, dimmed: readonly Span[] = []): Steps<number[]> {
  const { file, model } = snapshot;
  const sites = yield* sitesByStart(snapshot, span);
  const encoder = new Encoder(file);
  let next = 0;
  const dimUpTo = (offset: number): void => {
    for (; next < dimmed.length && dimmed[next]!.start <= offset; next++) {
      const { start, end } = dimmed[next]!;
      for (const line of linesIn(file.text, { start: Math.max(start, span.start), end: Math.min(end, span.end) }))
        encoder.add(line, "comment", Modifier.inactive);
    }
  };
  let count = 0;
  for (const located of statementsOf(file.script, span.start, span.end)) {
    if (++count % STATEMENTS_BETWEEN_PAUSES === 0) yield;
    const { base, statement } = located;
    if (base + statement.end < span.start || base + statement.start > span.end) continue;
    const site = sites.get(base + statement.start)?.at(-1);
    for (const name of occurrencesIn(located, model)) {
      // Of a name that a macro builds, only the parameter is marked.
      const token = name.isBuilt ? undefined : classify(name, model, site);
      dimUpTo(name.start);
      if (token) encoder.add(name, ...token);
    }
  }
  dimUpTo(span.end);
  return encoder.data;
}

class Encoder {
  readonly data: number[] = [];
  private line = 0;
  private character = 0;
  private end = 0;

  constructor(private readonly file: SourceFile) {}

  /** Tokens may neither overlap nor span lines, as a name that MAD-X joins from two lines would. */
  add({ start, end }: Span, type: TokenType, modifiers: number): void {
    const { line, character } = this.file.positionAt(start);
    if (start < this.end || end <= start || end >= (this.file.lineStarts[line + 1] ?? Infinity)) return;
    const shift = line === this.line ? character - this.character : character;
    this.data.push(line - this.line, shift, end - start, TOKEN_TYPES.indexOf(type), modifiers);
    [this.line, this.character, this.end] = [line, character, end];
  }
}
