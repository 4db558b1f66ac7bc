import { Colon, lastAtOrBefore, statementsIn, type Span } from "../../../grammars/madx";
import type { ChunkLines, Line, Token } from "./lines";
import { isBroken, breaksChunk } from "./soundness";
import { spaceStatement } from "./spacing";

/** MAD-X looks for `: macro` and `: line` in the first 100 characters only, so a long header must not grow. */
const MAX_SPACED_HEADER = 40;
/** A wider gap is no slip, even where nothing near it lines up. */
const MAX_STRAY_GAP = 5;

/** Notes what each statement of a chunk asks of its lines and tokens. */
export function readStatements({ chunk, base, lines, tokens }: ChunkLines): void {
  const lineStarts = lines.map(({ start }) => start);
  const tokenStarts = tokens.map(({ start }) => start);
  const linesIn = ({ start, end }: Span): Line[] =>
    lines.slice(
      lastAtOrBefore(lineStarts, base + start),
      lastAtOrBefore(lineStarts, base + Math.max(start, end - 1)) + 1,
    );
  const tokenAt = (offset: number): number => lastAtOrBefore(tokenStarts, base + offset);
  for (const { gap, line } of tokens) line.keepsGaps ||= gap.length > MAX_STRAY_GAP;
  for (const problem of chunk.problems) pin(breaksChunk(problem) ? lines : linesIn(problem));
  for (const { statement } of statementsIn(chunk.statements, base)) {
    const own = { start: statement.start, end: "body" in statement ? statement.body.start + 1 : statement.end };
    const first = tokenAt(own.start);
    const ownTokens = tokens.slice(first, tokenAt(own.end - 1) + 1);
    const ownLines = linesIn(own);
    if (isBroken(statement) || ownLines.some(({ isPinned }) => isPinned)) pin(ownLines);
    // The brace of a block may have a line to itself, under the header.
    for (const line of ownLines.slice(1))
      if (!("body" in statement) || line.tokens[0] !== ownTokens.at(-1)) line.continues = ownLines[0];
    spaceStatement(statement, base, ownTokens);
    if (tokens[first]) tokens[first].wanted = " ";
    if ("parameters" in statement && hasLongHeader(ownTokens)) for (const line of ownLines) line.keepsGaps = true;
    if (!("body" in statement)) continue;
    const close = tokens[tokenAt(statement.end - 1)];
    if (close && statement.body.statements.length) close.wanted = " ";
    // A tab before a block makes MAD-X wait for a `;` before it runs it.
    if (statement === chunk.statements[0] && !chunk.endsAtBrace) pin(ownLines);
  }
}

function pin(lines: Line[]): void {
  for (const line of lines) line.isPinned = true;
}

function hasLongHeader(tokens: Token[]): boolean {
  const header = tokens.slice(
    0,
    tokens.findIndex(({ type }) => type === Colon),
  );
  return header.reduce((length, { text }) => length + text.length, 0) > MAX_SPACED_HEADER;
}
