import { foldCase } from "..";

interface Named {
  name: string;
  /** Of a computed column. TFS has no place for these two, so they are not written. */
  meaning?: string;
  unit?: string;
}

/** Booleans are held as 0 and 1, and a missing value as NaN. */
export interface NumberColumn extends Named {
  type: "real" | "integer" | "boolean";
  values: Float64Array;
}

/** Complex numbers are held as they are written, such as `1+2i`. */
export interface TextColumn extends Named {
  type: "string" | "complex";
  values: string[];
}

export type Column = NumberColumn | TextColumn;
export type ColumnType = Column["type"];
export type HeaderValue = number | string | boolean | null;

export interface Header {
  name: string;
  type: ColumnType;
  value: HeaderValue;
}

export interface Table {
  /** In the file's order. A name may be repeated. */
  headers: Header[];
  columns: Column[];
  rowCount: number;
}

export type ColumnData = Float64Array | Int32Array | Uint32Array | readonly number[] | readonly string[];

/** Strings make a text column, an Int32Array or Uint32Array an integer column, and other numbers a real one. */
export function createColumn(name: string, data: ColumnData): Column {
  if (data instanceof Float64Array) return { name, type: "real", values: data };
  if (typeof data[0] === "string") return { name, type: "string", values: [...(data as string[])] };
  return { name, type: Array.isArray(data) ? "real" : "integer", values: Float64Array.from(data as number[]) };
}

export function createHeader(name: string, value: HeaderValue): Header {
  if (typeof value === "number") return { name, type: "real", value };
  return { name, type: typeof value === "boolean" ? "boolean" : "string", value };
}

/** `createTable({ TYPE: "USER" }, { NAME: ["a", "b"], S: [0, 1.5] })` */
export function createTable(
  headers: Record<string, HeaderValue>,
  columns: Record<string, ColumnData> | Column[],
): Table {
  const made = Array.isArray(columns) ? columns : Object.entries(columns).map((entry) => createColumn(...entry));
  const rowCount = made[0]?.values.length ?? 0;
  const odd = made.find((column) => column.values.length !== rowCount);
  if (odd) throw new Error(`Column ${odd.name} has ${odd.values.length} rows, and the first column ${rowCount}.`);
  return { headers: Object.entries(headers).map((entry) => createHeader(...entry)), columns: made, rowCount };
}

export function isText(column: Column): column is TextColumn {
  return column.type === "string" || column.type === "complex";
}

/** The last of that name; the exact spelling goes before another letter case. */
function findNamed<T extends { name: string }>(items: readonly T[], name: string): T | undefined {
  const key = foldCase(name);
  return items.findLast((item) => item.name === name) ?? items.findLast((item) => foldCase(item.name) === key);
}

export function findColumn(table: Table, name: string): Column | undefined {
  return findNamed(table.columns, name);
}

export function numbersOf(table: Table, name: string): Float64Array | undefined {
  const column = findColumn(table, name);
  return column && !isText(column) ? column.values : undefined;
}

export function textsOf(table: Table, name: string): string[] | undefined {
  const column = findColumn(table, name);
  return column && isText(column) ? column.values : undefined;
}

export function headerValue(table: Table, name: string): HeaderValue | undefined {
  return findNamed(table.headers, name)?.value;
}

export function headerNumber(table: Table, name: string): number | undefined {
  const value = headerValue(table, name);
  return typeof value === "number" ? value : undefined;
}

export function headerText(table: Table, name: string): string | undefined {
  const value = headerValue(table, name);
  return typeof value === "string" ? value : undefined;
}

export function pickNumbers(values: Float64Array, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]!]!;
  return picked;
}

export function pickRows(column: Column, rows: ArrayLike<number>): Column {
  if (isText(column)) return { ...column, values: Array.from(rows, (row) => column.values[row]!) };
  return { ...column, values: pickNumbers(column.values, rows) };
}

/** A copy with only these rows, in this order. */
export function selectRows(table: Table, rows: ArrayLike<number>): Table {
  return { ...table, columns: table.columns.map((column) => pickRows(column, rows)), rowCount: rows.length };
}
