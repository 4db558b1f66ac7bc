// The rows of a table, split by the value of a column.
import { cellText, type Column } from "../../grammars/tfs";
import { UserError } from "../project";
import { COLOUR_COUNT } from "./figure/colours";

const MAX_LINES = 500;

export interface Group {
  /** Absent if the rows are not grouped at all; "" has no entry in the legend. */
  label?: string;
  rows: Uint32Array;
}

/** Beyond the number of colours, groups of points share series, and have no entries in the legend. */
export function groupRows(column: Column, rows: Uint32Array, prefix: string, mayShare: boolean): Group[] {
  const indices = new Map<string | number, number>();
  const firstRows: number[] = [];
  const groupOf = new Uint32Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const value = column.values[rows[at]!]!;
    if (!indices.has(value)) indices.set(value, firstRows.push(rows[at]!) - 1);
    groupOf[at] = indices.get(value)!;
  }
  if (!mayShare && indices.size > MAX_LINES)
    throw new UserError(`${column.name} has too many values to draw a line for each.`);
  const count = mayShare ? Math.min(indices.size, COLOUR_COUNT) : indices.size;
  const sizes = new Uint32Array(count);
  for (let at = 0; at < rows.length; at++) sizes[groupOf[at]! % count]!++;
  const groups = Array.from(sizes, (size, index) => ({
    label: indices.size > COLOUR_COUNT ? "" : `${prefix}${cellText(column, firstRows[index]!)}`,
    rows: new Uint32Array(size),
  }));
  for (let at = rows.length - 1; at >= 0; at--)
    groups[groupOf[at]! % count]!.rows[--sizes[groupOf[at]! % count]!] = rows[at]!;
  return groups;
}
