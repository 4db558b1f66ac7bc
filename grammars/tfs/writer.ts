import { TfsError } from "./problems";
import { createHeader, isText, type Column, type ColumnType, type Header, type Table } from "./table";
import { excerpt, formatBoolean, exactText, STAND_IN_TYPE } from "./values";

const FORMATS: Record<ColumnType, string> = { real: "%le", integer: "%d", boolean: "%b", string: "%s", complex: "%lz" };
const NUMBER_WIDTH = 24;
const MAX_PADDED_WIDTH = 48;

/** A cell with no quotes; numbers read back exactly. */
export function cellText(column: Column, row: number): string {
  if (isText(column)) return column.values[row]!;
  const value = column.values[row]!;
  return column.type === "boolean" ? formatBoolean(value) : exactText(value);
}

export function headerValueText({ value }: Header): string {
  return typeof value === "number" ? exactText(value) : String(value ?? "nil");
}

/** TFS has no escapes: a text ends at a quote that a blank follows. */
function quoteCell(text: string): string {
  if (/[\r\n]/.test(text) || (/"[ \t]/.test(text) && /'[ \t]/.test(text))) {
    throw new TfsError(`TFS cannot store the text ${excerpt(text)}`);
  }
  return /"[ \t]/.test(text) ? `'${text}'` : `"${text}"`;
}

function headerLine(header: Header): string {
  const start = `@ ${header.name.padEnd(16)}`;
  const text = headerValueText(header).replace(/[\r\n]+/g, " ");
  if (header.value === null) return `${start} %n nil\n`;
  if (header.type !== "string") return `${start} ${FORMATS[header.type]} ${text}\n`;
  const quote = text.includes('"') && !text.includes("'") ? "'" : '"';
  return `${start} %${String(text.length).padStart(2, "0")}s ${quote}${text}${quote}\n`;
}

function widthOf(column: Column): number {
  if (column.type === "real") return column.values.some((value) => value !== 0) ? NUMBER_WIDTH : 8;
  if (!isText(column)) return 10;
  return column.values.reduce((width, text) => Math.min(Math.max(width, text.length + 2), MAX_PADDED_WIDTH), 4);
}

/** The table's lines, each with its line end. */
export function* tfsLines(table: Table): Generator<string> {
  if (!table.headers.some(({ name }) => name === "TYPE")) yield headerLine(createHeader("TYPE", STAND_IN_TYPE));
  for (const header of table.headers) yield headerLine(header);
  const { columns } = table;
  const names = columns.map(({ name }) => (/^$|\s|^["']/.test(name) ? quoteCell(name) : name));
  const widths = columns.map((column, index) => Math.max(widthOf(column), names[index]!.length));
  const line = (mark: string, cell: (column: Column, index: number) => string): string =>
    `${mark} ${columns
      .map((column, index) => cell(column, index)[column.type === "string" ? "padEnd" : "padStart"](widths[index]!))
      .join(" ")
      .trimEnd()}\n`;
  yield line("*", (_, index) => names[index]!);
  yield line("$", (column) => FORMATS[column.type]);
  // Making a number's text is most of the work, and in a twiss table about half repeat the cell above.
  const cells: string[] = [];
  for (let row = 0; row < table.rowCount; row++) {
    yield line(" ", (column, index) => {
      if (row > 0 && Object.is(column.values[row], column.values[row - 1])) return cells[index]!;
      const text = cellText(column, row);
      return (cells[index] = column.type === "string" || text === "" ? quoteCell(text) : text);
    });
  }
}

export function formatTfs(table: Table): string {
  return [...tfsLines(table)].join("");
}

/** What MAD-X's READTABLE cannot take, however it is written. */
export function readtableObstacle(table: Table): string | undefined {
  if (table.rowCount === 0) return "it has no rows";
  for (const column of table.columns) {
    if (column.type === "boolean" || column.type === "complex") return `column ${column.name} is ${column.type}`;
    if (/[\s"]/.test(column.name)) return `the name of column ${excerpt(column.name)} has a space or a quote`;
    if (isText(column) && column.values.some((text) => /[ "]/.test(text))) {
      return `column ${column.name} has text with spaces or quotes`;
    }
  }
  return undefined;
}
