// Which text of a document goes to a live session.
import { unitsAndRuns } from "./prepare/definitionRuns";
import { inputUnits } from "./prepare/inputUnits";
import { stepsOf } from "./prepare/steps";

interface Span {
  start: number;
  end: number;
}

/** The offsets of the `! ##` headings that stand between statements. */
export function cellStarts(text: string): number[] {
  const headings = Array.from(text.matchAll(/^! ?##(?:#{0,4}) +[^\s#]/gm), ({ index }) => index);
  if (headings.length === 0) return [];
  const inside = new Set<number>();
  for (const unit of unitsAndRuns(text)) {
    if ("end" in unit) continue;
    const [code, end] = [unit.start + unit.masked.search(/[^\0]/), unit.start + unit.masked.length];
    if (unit.complete) for (const heading of headings) if (code < heading && heading < end) inside.add(heading);
  }
  return headings.filter((heading) => !inside.has(heading));
}

/**
 * The statement at an offset or else the next one, and where the one after it starts. A block goes whole, an IF with
 * its ELSEs, and so do the statements of one line.
 */
export function statementAround(text: string, offset: number): (Span & { next: number }) | undefined {
  let found: Span | undefined;
  let chain: Span | undefined;
  for (const unit of inputUnits(text)) {
    const code = unit.masked.search(/[^\0]/);
    const span = {
      start: unit.start + Math.max(0, code),
      end: unit.start + unit.masked.replace(/(?<!\0)\0+$/, "").length,
    };
    const continues = chain && stepsOf(unit)[0]?.block?.keyword.startsWith("else");
    if (found && !continues) return { ...found, next: span.start };
    chain = { start: continues ? chain!.start : span.start, end: span.end };
    const lineEnd = unit.start + unit.masked.length;
    if (found || offset < lineEnd || (offset === text.length && !text.endsWith("\n") && lineEnd === offset))
      found = chain;
  }
  return found && { ...found, next: text.length };
}
