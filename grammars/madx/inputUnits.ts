import type { Span } from "./ast";
import type { Chunk } from "./chunkReader";
import { runsAtItsEnd, type Script } from "./script";
import type { Located } from "./walk";

/** Whole lines that MAD-X gathers before it executes any of them, with the comments before them. */
export interface InputUnit extends Span {
  chunks: Chunk[];
  /** Without those inside blocks. */
  statements: Located[];
  /** False for the text at the end, for whose ending MAD-X waits in vain. */
  isComplete: boolean;
}

export function* inputUnitsOf({ chunks, starts }: Pick<Script, "chunks" | "starts">): Generator<InputUnit> {
  let unit: InputUnit = { start: 0, end: 0, chunks: [], statements: [], isComplete: false };
  let openBraces = 0;
  for (const [index, chunk] of chunks.entries()) {
    const base = starts[index]!;
    unit.end = base + chunk.length;
    if (!chunk.lastCharacter) continue;
    unit.chunks.push(chunk);
    for (const statement of chunk.statements) unit.statements.push({ statement, base, parents: [] });
    openBraces += chunk.braceBalance;
    if (openBraces !== 0 || !runsAtItsEnd(chunk, unit.chunks[0])) continue;
    yield { ...unit, isComplete: true };
    unit = { start: unit.end, end: unit.end, chunks: [], statements: [], isComplete: false };
  }
  if (unit.chunks.length) yield unit;
}
