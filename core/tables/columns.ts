import {
  findColumn,
  headerText,
  isText,
  numbersOf,
  type Column,
  type Table,
  type TextColumn,
} from "../../grammars/tfs";
import { columnReference, didYouMean, suggest } from "../catalog";
import { UserError } from "../project";

export function requireColumn(table: Table, name: string): Column {
  const column = findColumn(table, name);
  if (column) return column;
  throw new UserError(
    `The table has no column ${name}.${didYouMean(
      suggest(
        name,
        table.columns.map((one) => one.name),
      ),
    )}`,
  );
}

export function requireNumbers(table: Table, name: string): Float64Array {
  const column = requireColumn(table, name);
  if (isText(column)) throw new UserError(`Column ${column.name} contains text, not numbers.`);
  return column.values;
}

function firstText(table: Table, names: string[]): TextColumn | undefined {
  return names.map((name) => findColumn(table, name)).find((column) => column && isText(column)) as
    TextColumn | undefined;
}

/** The column that says which element a row is about. */
export const nameColumn = (table: Table): TextColumn | undefined => firstText(table, ["NAME", "ELEMENT", "OBS_NAME"]);
export const keywordColumn = (table: Table): TextColumn | undefined => firstText(table, ["KEYWORD", "ELEMENT_TYPE"]);

/** Zero or empty in every row. */
export function isBlank(column: Column): boolean {
  if (isText(column)) return column.values.length > 0 && !column.values.some(Boolean);
  const { values } = column;
  for (let row = 0; row < values.length; row++) if (values[row] !== 0) return false;
  return values.length > 0;
}

/** Whether the table has this column, with something in it. */
export function isFilled(table: Table, name: string): boolean {
  const column = findColumn(table, name);
  return column !== undefined && !isText(column) && !isBlank(column);
}

export function describeColumn(table: Table, column: Column): { meaning?: string; unit?: string } {
  if (column.meaning) return { meaning: column.meaning, unit: column.unit };
  const reference = columnReference(headerText(table, "TYPE"), column.name);
  return { meaning: reference?.meaning.replaceAll("`", ""), unit: reference?.unit };
}

export function allRows(count: number): Uint32Array {
  const rows = new Uint32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** The typed array's own `filter` goes through an ordinary array, which is slow for millions of rows. */
export function keepRows(rows: Uint32Array, keep: (row: number) => boolean): Uint32Array {
  const kept = new Uint32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (keep(rows[at]!)) kept[count++] = rows[at]!;
  return kept.subarray(0, count);
}

/** The name of the column that holds the error of another, by the usual ways to call it. */
export function errorColumn(table: Table, name: string): string | undefined {
  const usual = [`ERR${name}`, `ERR_${name}`, `${name}_ERR`, `${name}ERR`, `STD${name}`, `STDERR${name}`];
  return usual.find((each) => numbersOf(table, each));
}
