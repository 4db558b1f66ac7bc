// The MAD-X of a Python script or notebook, as scripts whose pieces lead back to the Python text.
import { PieceMap, textOf, type Piece } from "../madx";
import { cellsOf } from "./notebook";
import type { Input } from "./process";
import { readPython } from "./reader";
import { FIELD, pieceAt } from "./strings";

export interface EmbeddedScript {
  pieces: Piece[];
  /** False if Python may have changed the working directory, or made files. */
  knowsItsFiles: boolean;
}

/** One for each `Madx()`. `loadPythonParser` must have finished. */
export function madxInPython(text: string, isNotebook: boolean): EmbeddedScript[] {
  const cells = isNotebook ? (cellsOf(text) ?? []).flat() : undefined;
  if (cells?.length === 0) return [];
  const map = cells && new PieceMap(cells);
  const inFile = (piece: Piece): Piece[] => {
    if (!map) return [piece];
    const isWritten = piece.text === source.slice(piece.start, piece.end) && piece.text !== "";
    if (isWritten) return map.slice(piece.start, piece.end);
    const start = map.start(piece.start);
    return [{ ...piece, start, end: piece.end > piece.start ? map.end(piece.end) : start }];
  };
  const source = cells ? textOf(cells) : text;
  return readPython(source).map(({ inputs, knowsItsFiles }) => ({
    pieces: inputs.flatMap(piecesOf).flatMap(inFile),
    knowsItsFiles,
  }));
}

/** What stands in a branch of Python comes under a condition that is unknown. */
function piecesOf({ pieces, mayNotRun }: Input): Piece[] {
  const [{ start }, { end }] = [pieces[0]!, pieces.at(-1)!];
  const before = mayNotRun ? [pieceAt({ from: start, to: start }, `if (${FIELD} > 0) {\n`)] : [];
  return [...before, ...pieces, pieceAt({ from: end, to: end }, mayNotRun ? "\n};\n" : "\n")];
}
