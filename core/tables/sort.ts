import { isText, type Column } from "../../grammars/tfs";

function ranksOf(texts: string[]): (row: number) => number {
  const ranks = new Map<string, number>();
  const folded = texts.map((text) => text.toLowerCase());
  [...new Set(folded)].sort().forEach((text, rank) => ranks.set(text, rank));
  return (row) => ranks.get(folded[row]!)!;
}

function sortByDigit(order: Uint32Array, digits: Uint8Array | Uint16Array, digit: number): Uint32Array {
  const perKey = 8 / digits.BYTES_PER_ELEMENT;
  const starts = new Uint32Array(256 ** digits.BYTES_PER_ELEMENT + 1);
  const sorted = new Uint32Array(order.length);
  for (let at = 0; at < order.length; at++) starts[digits[perKey * at + digit]! + 1]!++;
  for (let value = 1; value < starts.length; value++) starts[value]! += starts[value - 1]!;
  for (let at = 0; at < order.length; at++) sorted[starts[digits[perKey * order[at]! + digit]!]!++] = order[at]!;
  return sorted;
}

/** Stable, ignoring case, with NaN last. A radix sort of the doubles' bits, so millions of rows take a second. */
export function sortRows(rows: Uint32Array, column: Column, descending: boolean): Uint32Array {
  const valueOf = isText(column) ? ranksOf(column.values) : (row: number) => column.values[row]!;
  const keys = new Float64Array(rows.length);
  const words = new Uint32Array(keys.buffer);
  let order: Uint32Array = new Uint32Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const value = (descending ? -valueOf(rows[at]!) : valueOf(rows[at]!)) + 0;
    keys[at] = value;
    order[at] = at;
    // Bits that rise with the number: negative ones are flipped, and the others get the sign bit.
    if (Number.isNaN(value)) words[2 * at + 1] = words[2 * at] = 0xffffffff;
    else if (value < 0) {
      words[2 * at]! ^= -1;
      words[2 * at + 1]! ^= -1;
    } else words[2 * at + 1]! |= 0x80000000;
  }
  // Wide digits halve the passes, but only many rows repay their many counters.
  const digits = new (rows.length > 65536 ? Uint16Array : Uint8Array)(keys.buffer);
  for (let digit = 0; digit < 8 / digits.BYTES_PER_ELEMENT; digit++) order = sortByDigit(order, digits, digit);
  for (let at = 0; at < rows.length; at++) order[at] = rows[order[at]!]!;
  return order;
}
