import type { Piece } from "./ast";

export function textOf(pieces: readonly Piece[]): string {
  return pieces.length === 1 ? pieces[0]!.text : pieces.map((piece) => piece.text).join("");
}

/** A piece that replaces its source, and is of another length, maps to the whole of it. */
function isVerbatim(piece: Piece): boolean {
  return piece.text.length === piece.end - piece.start;
}

export function cutPiece(piece: Piece, from: number, to: number): Piece {
  if (from === 0 && to === piece.text.length) return piece;
  const verbatim = isVerbatim(piece);
  return {
    start: verbatim ? piece.start + from : piece.start,
    end: verbatim ? piece.start + to : piece.end,
    text: piece.text.slice(from, to),
    startsLine: piece.startsLine && from === 0,
  };
}

/** Maps offsets in the joined text of some pieces to offsets in the source. */
export class PieceMap {
  private readonly offsets: number[] = [];
  /** Set where the mapping is a plain addition, as it is for most statements. */
  private readonly shift: number | undefined;

  constructor(private readonly pieces: readonly Piece[]) {
    const [first] = pieces;
    this.shift = first && pieces.length === 1 && isVerbatim(first) ? first.start : undefined;
    if (this.shift !== undefined) return;
    let offset = 0;
    for (const piece of pieces) {
      this.offsets.push(offset);
      offset += piece.text.length;
    }
  }

  start(offset: number): number {
    if (this.shift !== undefined) return this.shift + offset;
    const index = lastAtOrBefore(this.offsets, offset);
    const piece = this.pieces[index]!;
    return isVerbatim(piece) ? piece.start + offset - this.offsets[index]! : piece.start;
  }

  end(offset: number): number {
    if (this.shift !== undefined) return this.shift + offset;
    const index = lastAtOrBefore(this.offsets, offset - 1);
    const piece = this.pieces[index]!;
    return isVerbatim(piece) ? piece.start + offset - this.offsets[index]! : piece.end;
  }

  slice(from: number, to: number): Piece[] {
    const slices: Piece[] = [];
    for (let index = lastAtOrBefore(this.offsets, from); index < this.pieces.length; index++) {
      const piece = this.pieces[index]!;
      const offset = this.offsets[index] ?? 0;
      if (offset >= to || from === to) break;
      const cut = cutPiece(piece, Math.max(0, from - offset), Math.min(piece.text.length, to - offset));
      if (cut.text) slices.push(cut);
    }
    return slices;
  }
}

/** The index of the last of the sorted numbers that does not exceed the value, or 0. */
export function lastAtOrBefore(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (sorted[middle]! <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
