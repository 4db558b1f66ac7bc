import {
  cellText,
  headerValueText,
  isText,
  tfsLines,
  type Column,
  type HeaderValue,
  type Table,
} from "../../grammars/tfs";
import { formatNumber } from "../numerics";

export const TABLE_FORMATS = ["text", "json", "csv", "tsv", "tfs", "markdown"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** A spreadsheet takes a cell that starts with one of these signs for a formula; an apostrophe makes it text. */
export function spreadsheetText(text: string): string {
  const safe = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Control characters could rewrite what a terminal shows. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "\ufffd");

const markdownText = (text: string): string =>
  printable(text)
    .replace(/[&<>]/g, (sign) => ({ "&": "&amp;", "<": "&lt;" })[sign] ?? "&gt;")
    .replace(/[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])/gi, "\\$&");

function* rowsOf(table: Table, text: (text: string) => string): Generator<string[]> {
  for (let row = 0; row < table.rowCount; row++) {
    yield table.columns.map((column) =>
      isText(column) ? text(column.values[row]!) : cellText(column, row).replace(/^-inf$/, text),
    );
  }
}

function* separatedLines(table: Table, separator: string): Generator<string> {
  yield `${table.columns.map(({ name }) => spreadsheetText(name)).join(separator)}\n`;
  for (const cells of rowsOf(table, spreadsheetText)) yield `${cells.join(separator) || '""'}\n`;
}

function* markdownLines(table: Table): Generator<string> {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |\n`;
  yield line(table.columns.map(({ name }) => markdownText(name)));
  yield line(table.columns.map((column) => (isText(column) ? "---" : "--:")));
  for (const cells of rowsOf(table, markdownText)) yield line(cells);
}

const MAX_PADDING = 60;

function* textLines(table: Table): Generator<string> {
  const nameWidth = table.headers.reduce((width, { name }) => Math.min(MAX_PADDING, Math.max(width, name.length)), 0);
  for (const header of table.headers)
    yield `${printable(`${header.name.padEnd(nameWidth)}  ${headerValueText(header)}`)}\n`;
  if (table.headers.length) yield "\n";
  const names = table.columns.map(({ name }) => printable(name));
  const widths = names.map((name) => name.length);
  for (const cells of rowsOf(table, printable)) {
    cells.forEach((cell, index) => (widths[index] = Math.min(MAX_PADDING, Math.max(widths[index]!, cell.length))));
  }
  const pad = (cell: string, index: number): string =>
    cell[isText(table.columns[index]!) ? "padEnd" : "padStart"](widths[index]!);
  yield `${names.map(pad).join("  ").trimEnd()}\n`;
  for (const cells of rowsOf(table, printable)) yield `${cells.map(pad).join("  ").trimEnd()}\n`;
}

/** JSON has no NaN and no infinity, so they become strings. */
function jsonText(value: HeaderValue): string {
  if (typeof value !== "number") return JSON.stringify(value);
  return Number.isFinite(value) ? formatNumber(value) : `"${value}"`;
}

function jsonCell(column: Column, row: number): string {
  const value = column.values[row]!;
  if (column.type !== "boolean") return jsonText(value);
  return jsonText(Number.isNaN(value) ? null : value !== 0);
}

function* jsonLines({ headers, columns, rowCount }: Table): Generator<string> {
  const values = new Map(headers.map(({ name, value }) => [name, value]));
  yield `{\n  "headers": {${[...values].map(([name, value]) => `\n    ${jsonText(name)}: ${jsonText(value)}`).join(",")}\n  },\n`;
  yield `  "columns": ${JSON.stringify(columns.map(({ name, type }) => ({ name, type })))},\n  "rows": [`;
  for (let row = 0; row < rowCount; row++)
    yield `${row ? "," : ""}\n    [${columns.map((column) => jsonCell(column, row)).join(",")}]`;
  yield "\n  ]\n}\n";
}

/** The table in pieces, so that a big one is never a single string. Numbers keep all their digits. */
export function exportTable(table: Table, format: TableFormat): Iterable<string> {
  const writers: Record<TableFormat, (table: Table) => Iterable<string>> = {
    text: textLines,
    json: jsonLines,
    csv: () => separatedLines(table, ","),
    tsv: () => separatedLines(table, "\t"),
    tfs: tfsLines,
    markdown: markdownLines,
  };
  return writers[format](table);
}
