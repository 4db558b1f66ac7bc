import type { Edit, Span } from "../../../grammars/madx";
import type { Source, SourceStatement } from "./source";

/** The order of the edits that start at one offset. */
const [PROBE_AFTER, AFTER_STATEMENT, MARKER, BEFORE_STATEMENT, PROBE_BEFORE, REPLACEMENT] = [0, 1, 2, 3, 4, 5];

/**
 * Every change to what MAD-X is given goes through here: other values, mapped paths, a stop at a statement, CALLs of
 * copies, markers and probes. The user's files stay as they are.
 */
export class Rewriter {
  private readonly edits = new Map<Source, (Edit & { order: number })[]>();

  /** `statements` end in a `;`. */
  insertBefore({ source, start }: SourceStatement, statements: string): void {
    // MAD-X ends a block at its brace only if the block starts its line.
    this.add(source, { start, end: start }, `${statements}\n`, BEFORE_STATEMENT);
  }

  insertAfter({ source, end }: SourceStatement, statements: string): void {
    this.add(source, { start: end, end }, ` ${statements}`, AFTER_STATEMENT);
  }

  /** Replaces a part of the statement's node, or all of it. Edits inside that part are dropped. */
  replace({ source, node, base }: SourceStatement, text: string, part: Span = node): void {
    this.add(source, { start: base + part.start, end: base + part.end }, text, REPLACEMENT);
  }

  insertMarker(source: Source, offset: number, marker: string): void {
    this.add(source, { start: offset, end: offset }, marker, MARKER);
  }

  insertProbe({ source, start, end }: SourceStatement, side: "before" | "after", probe: string): void {
    if (side === "before") this.add(source, { start, end: start }, probe, PROBE_BEFORE);
    else this.add(source, { start: end, end }, probe, PROBE_AFTER);
  }

  /** Whole lines, before all else. */
  prepend(source: Source, lines: string): void {
    this.add(source, { start: 0, end: 0 }, lines, -1);
  }

  changes(source: Source): boolean {
    return this.edits.has(source);
  }

  textOf(source: Source): string {
    return this.partsOf(source).join("");
  }

  /** The user's text keeps its encoding, byte for byte. Ours is UTF-8, as the names of files are. */
  bytesOf(source: Source): Buffer {
    const parts = this.partsOf(source);
    const { encoding, byteOrderMark } = source.written;
    // The mark spoils the user's first statement, as it does without us, and not a marker before that.
    const first = parts.findIndex((part, index) => index % 2 === 0 && part !== "");
    if (byteOrderMark && first >= 0) parts[first] = `\ufeff${parts[first]}`;
    if (encoding !== "latin1" || source.template) return Buffer.from(parts.join(""));
    return Buffer.concat(parts.map((part, index) => Buffer.from(part, index % 2 ? "utf8" : "latin1")));
  }

  /** The user's text and ours, in turn. */
  private partsOf(source: Source): string[] {
    const edits = this.edits.get(source)?.sort((a, b) => a.start - b.start || a.order - b.order) ?? [];
    const parts: string[] = [];
    let position = 0;
    for (const { start, end, text } of edits) {
      if (start < position) continue;
      parts.push(source.text.slice(position, start), text);
      position = end;
    }
    return [...parts, source.text.slice(position)];
  }

  private add(source: Source, span: Span, text: string, order: number): void {
    if (!this.edits.has(source)) this.edits.set(source, []);
    this.edits.get(source)!.push({ ...span, text, order });
  }
}
