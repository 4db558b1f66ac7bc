// Which text of a document goes to a live session.
import { inputUnitsOf, parseScript, type InputUnit, type Span } from "../../grammars/madx";
import { skimScript } from "./prepare/skimScript";

/** The offsets of the `! ##` headings that stand between statements. */
export function cellStarts(text: string): number[] {
  const headings = Array.from(text.matchAll(/^! ?##(?:#{0,4}) +[^\s#]/gm), ({ index }) => index);
  if (headings.length === 0) return [];
  const spans = [...inputUnitsOf(skimScript(text))].flatMap((unit) => (unit.isComplete && codeOf(unit, text)) || []);
  return headings.filter((heading) => !spans.some(({ start, end }) => start < heading && heading < end));
}

/**
 * The statement at an offset or else the next one, and where the one after it starts. A block goes whole, an IF with
 * its ELSEs, and so do the statements of one line.
 */
export function statementAround(text: string, offset: number): (Span & { next: number }) | undefined {
  let found: Span | undefined;
  let chain: Span | undefined;
  for (const unit of inputUnitsOf(parseScript(text))) {
    const span = codeOf(unit, text);
    if (!span) continue;
    const continues = chain && unit.statements[0]!.statement.kind.startsWith("else");
    if (found && !continues) return { ...found, next: span.start };
    chain = { start: continues ? chain!.start : span.start, end: span.end };
    if (found || offset < unit.end || (offset === unit.end && offset === text.length && !text.endsWith("\n")))
      found = chain;
  }
  return found && { ...found, next: text.length };
}

function codeOf({ statements }: InputUnit, text: string): Span | undefined {
  const [first, last] = [statements[0], statements.at(-1)];
  if (!first || !last) return undefined;
  const end = last.base + last.statement.end;
  // The `;` after a block is not a part of it.
  const semicolon = /^[ \t]*;/.exec(text.slice(end, end + 100))?.[0] ?? "";
  return { start: first.base + first.statement.start, end: end + semicolon.length };
}
