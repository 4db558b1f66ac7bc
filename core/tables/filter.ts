import type { Table, TextColumn } from "../../grammars/tfs";
import { didYouMean, suggest } from "../catalog";
import { indexOfPlace } from "../model";
import { UserError } from "../project";
import { allRows, keepRows, keywordColumn, nameColumn, requireNumbers } from "./columns";
import { compileCondition } from "./condition";
import { patternTest, textTest, type RowTest } from "./rowTest";

export interface Filter {
  /** A regular expression, ignoring case, as in MAD-X's SELECT. */
  name?: string;
  keyword?: string;
  /** Limits of s, or elements such as `ip1` and `qf[2]`. With `from` behind `to`, the range wraps round the end of a ring. */
  from?: number | string;
  to?: number | string;
  where?: string;
}

function present(column: TextColumn | undefined, name: string): TextColumn {
  if (!column) throw new UserError(`The table has no ${name} column to filter by.`);
  return column;
}

/** A limit as the user has typed it. */
export function limitOf(text: string): Filter["from"] {
  if (!text.trim()) return undefined;
  return Number.isFinite(Number(text)) ? Number(text) : text.trim();
}

function positionOf(table: Table, limit: number | string): number {
  if (typeof limit === "number") return limit;
  const names = present(nameColumn(table), "NAME").values.map((name) => name.toLowerCase());
  const indexOf = (key: string, occurrence: number): number =>
    names.flatMap((name, row) => (name === key ? row : []))[occurrence - 1] ?? -1;
  const row = indexOfPlace({ length: names.length, indexOf }, limit.toLowerCase());
  if (row >= 0) return requireNumbers(table, "S")[row]!;
  throw new UserError(`${limit} is neither a number nor an element of the table.${didYouMean(suggest(limit, names))}`);
}

export function limitsOfS(table: Table, { from = -Infinity, to = Infinity }: Filter): [from: number, to: number] {
  return [positionOf(table, from), positionOf(table, to)];
}

export function filterRows(table: Table, { name, keyword, from, to, where }: Filter): Uint32Array {
  const tests: RowTest[] = [];
  if (name) tests.push(textTest(present(nameColumn(table), "NAME"), patternTest(name)));
  if (keyword) {
    const wanted = keyword.toLowerCase().split(/[\s,]+/);
    tests.push(textTest(present(keywordColumn(table), "KEYWORD"), (text) => wanted.includes(text.toLowerCase())));
  }
  if (from !== undefined || to !== undefined) {
    const [s, [min, max]] = [requireNumbers(table, "S"), limitsOfS(table, { from, to })];
    tests.push(min > max ? (row) => s[row]! >= min || s[row]! <= max : (row) => s[row]! >= min && s[row]! <= max);
  }
  if (where?.trim()) tests.push(compileCondition(table, where));
  return tests.reduce(keepRows, allRows(table.rowCount));
}
