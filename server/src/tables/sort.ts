import { isText, type Column } from "../../../grammars/tfs";

function ranksOf(texts: string[]): (row: number) => number {
  const folded = new Map([...new Set(texts)].map((text) => [text, text.toLowerCase()]));
  const ranks = new Map([...new Set(folded.values())].sort().map((text, rank) => [text, rank]));
  return (row) => ranks.get(folded.get(texts[row]!)!)!;
}

/** Stable, ignoring case, with NaN last. A radix sort of the doubles' bits, so millions of rows take a second. */
export function sortRows(rows: Uint32Array, column: Column, descending: boolean): Uint32Array {
  const valueOf = isText(column) ? ranksOf(column.values) : (row: number) => column.values[row]!;
  const keys = new Float64Array(rows.length);
  const words = new Uint32Array(keys.buffer);
  let order = new Uint32Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const value = (descending ? -valueOf(rows[at]!) : valueOf(rows[at]!)) + 0;
    keys[at] = value;
    order[at] = at;
    // Bits that rise with the number: negative ones are flipped, and the others get the sign bit.
    if (Number.isNaN(value)) words[2 * at + 1] = words[2 * at] = 0xffffffff;
    else if (value < 0) [words[2 * at], words[2 * at + 1]] = [~words[2 * at]!, ~words[2 * at + 1]!];
    else words[2 * at + 1]! |= 0x80000000;
  }
  const digits = new Uint16Array(keys.buffer);
  let next = new Uint32Array(rows.length);
  for (let digit = 0; digit < 4; digit++) {
    const starts = new Uint32Array(65537);
    for (let at = 0; at < rows.length; at++) starts[digits[4 * at + digit]! + 1]!++;
    for (let value = 0; value < 65536; value++) starts[value + 1]! += starts[value]!;
    for (let at = 0; at < rows.length; at++) next[starts[digits[4 * order[at]! + digit]!]!++] = order[at]!;
    [order, next] = [next, order];
  }
  for (let at = 0; at < rows.length; at++) order[at] = rows[order[at]!]!;
  return order;
}
