import {
  cellText,
  findColumn,
  headerValue,
  isText,
  type Column,
  type HeaderValue,
  type Table,
} from "../../../grammars/tfs";
import { matchRows, type RowMatch } from "./matchRows";

/** Two numbers agree if |B − A| ≤ absolute + relative·|A|. */
export interface Tolerance {
  absolute: number;
  relative: number;
}

export interface CompareOptions {
  /** For a column or header, given its name in lower case; undefined leaves it out. By default all must be equal. */
  toleranceOf?: (name: string) => Tolerance | undefined;
}

export interface HeaderChange {
  name: string;
  /** Undefined where the table has no such header. */
  a?: HeaderValue;
  b?: HeaderValue;
}

export interface ColumnChange {
  name: string;
  /** How many rows differ by more than the tolerance. */
  rows: number;
  /** Of those, the one that differs most, with its two values. */
  at: string;
  a: string;
  b: string;
  /** The largest differences among those rows; absent for text. */
  absolute?: number;
  relative?: number;
}

export interface Comparison {
  equal: boolean;
  matchedRows: number;
  headers: HeaderChange[];
  columns: ColumnChange[];
  columnsOnlyInA: string[];
  columnsOnlyInB: string[];
  rowsOnlyInA: string[];
  rowsOnlyInB: string[];
}

/** They say when and where a table was written, not what is in it. */
const STAMPS = ["date", "time", "origin"];
const EXACT: Tolerance = { absolute: 0, relative: 0 };

function agree(a: number, b: number, { absolute, relative }: Tolerance): boolean {
  if (a === b || (Number.isNaN(a) && Number.isNaN(b))) return true;
  return Number.isFinite(a) && Math.abs(b - a) <= absolute + relative * Math.abs(a);
}

function compareColumn(a: Column, b: Column, match: RowMatch, tolerance: Tolerance): ColumnChange | undefined {
  const { rowsA, rowsB } = match;
  const numeric = !isText(a) && !isText(b);
  let [rows, worst, absolute, relative] = [0, -1, -1, 0];
  for (let at = 0; at < rowsA.length; at++) {
    if (numeric) {
      const [before, after] = [a.values[rowsA[at]!]!, b.values[rowsB[at]!]!];
      if (agree(before, after, tolerance)) continue;
      const difference = Math.abs(after - before) || Infinity;
      if (difference > absolute) [absolute, worst] = [difference, at];
      relative = Math.max(relative, difference / Math.abs(before) || Infinity);
    } else if (cellText(a, rowsA[at]!).toLowerCase() === cellText(b, rowsB[at]!).toLowerCase()) continue;
    else if (worst < 0) worst = at;
    rows++;
  }
  if (!rows) return undefined;
  const [rowA, rowB] = [rowsA[worst]!, rowsB[worst]!];
  return {
    name: b.name,
    rows,
    at: match.labelInB(rowB),
    a: cellText(a, rowA),
    b: cellText(b, rowB),
    ...(numeric && { absolute, relative }),
  };
}

function compareHeaders(a: Table, b: Table, toleranceOf: (name: string) => Tolerance | undefined): HeaderChange[] {
  const names = new Map([...a.headers, ...b.headers].map(({ name }) => [name.toLowerCase(), name]));
  return [...names].flatMap(([key, name]) => {
    const tolerance = toleranceOf(key);
    if (!tolerance || STAMPS.includes(key)) return [];
    const [before, after] = [headerValue(a, name), headerValue(b, name)];
    const same =
      typeof before === "number" && typeof after === "number" ? agree(before, after, tolerance) : before === after;
    return same ? [] : [{ name, a: before, b: after }];
  });
}

/** A is the reference. Letter case counts neither in names nor in text cells. */
export function compareTables(a: Table, b: Table, { toleranceOf = () => EXACT }: CompareOptions = {}): Comparison {
  const match = matchRows(a, b);
  const only = (table: Table, other: Table): string[] =>
    table.columns.map(({ name }) => name).filter((name) => toleranceOf(name.toLowerCase()) && !findColumn(other, name));
  const differences = {
    headers: compareHeaders(a, b, toleranceOf),
    columns: b.columns.flatMap((column) => {
      const [partner, tolerance] = [findColumn(a, column.name), toleranceOf(column.name.toLowerCase())];
      const isKey = column.name.toLowerCase() === "name" && isText(column) && partner && isText(partner);
      return (partner && tolerance && !isKey && compareColumn(partner, column, match, tolerance)) || [];
    }),
    columnsOnlyInA: only(a, b),
    columnsOnlyInB: only(b, a),
    rowsOnlyInA: match.onlyInA,
    rowsOnlyInB: match.onlyInB,
  };
  return {
    equal: Object.values(differences).every((list) => !list.length),
    matchedRows: match.rowsA.length,
    ...differences,
  };
}
