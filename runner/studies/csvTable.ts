// CSV as spreadsheets save it: with commas, semicolons or tabs, and with a decimal point or comma.
import Papa from "papaparse";
import { readText, UserError } from "../../core/project";
import { createColumn, createTable, type Table } from "../../grammars/tfs";

const GAP = /^(?:|nan|n\/?a|#n\/a|-)$/i;

export const isCsvPath = (path: string): boolean => /\.[ct]sv$/i.test(path);

/** The first row names the columns. A first column with no name is NAME. */
export function readCsvTable(path: string): Table {
  const text = readText(path).text.replace(/^sep=.\r?\n/i, "");
  const firstLine = text.slice(0, text.indexOf("\n"));
  const delimiter = ["\t", ";"].find((mark) => firstLine.includes(mark)) ?? ",";
  const { data, errors } = Papa.parse<string[]>(text, {
    delimiter,
    skipEmptyLines: "greedy",
    transform: (cell) => cell.trim(),
  });
  if (errors[0]) throw new UserError(`Cannot read ${path}, row ${(errors[0].row ?? 0) + 1}: ${errors[0].message}.`);
  const [names = [], ...rows] = data;
  const columns = names.flatMap((written, at) => {
    const cells = rows.map((row) => row[at] ?? "");
    const name = (written || (at === 0 ? "NAME" : "")).toUpperCase();
    if (!name && cells.some(Boolean)) throw new UserError(`Column ${at + 1} of ${path} has no name.`);
    if (!name || /^(?:NAME|PLANE)$/.test(name)) return name ? createColumn(name, cells) : [];
    const numbers = cells.map((cell, row) => {
      const value = Number(cell.replace(",", ".").replace("−", "-"));
      if (GAP.test(cell) || Number.isFinite(value)) return GAP.test(cell) ? NaN : value;
      throw new UserError(`${path}, row ${row + 2}, column ${name}: ${JSON.stringify(cell)} is not a number.`);
    });
    return createColumn(name, numbers);
  });
  return createTable({}, columns);
}
