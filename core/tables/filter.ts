import type { Table, TextColumn } from "../../grammars/tfs";
import { UserError } from "../project";
import { allRows, keepRows, keywordColumn, nameColumn, requireNumbers } from "./columns";
import { compileCondition } from "./condition";
import { patternTest, textTest, type RowTest } from "./rowTest";

export interface Filter {
  /** A regular expression, ignoring case, as in MAD-X's SELECT. */
  name?: string;
  keyword?: string;
  /** Limits of s. With `from` above `to`, the range wraps round the end of a ring. */
  from?: number;
  to?: number;
  where?: string;
}

function present(column: TextColumn | undefined, name: string): TextColumn {
  if (!column) throw new UserError(`The table has no ${name} column to filter by.`);
  return column;
}

export function filterRows(table: Table, { name, keyword, from, to, where }: Filter): Uint32Array {
  const tests: RowTest[] = [];
  if (name) tests.push(textTest(present(nameColumn(table), "NAME"), patternTest(name)));
  if (keyword) {
    const wanted = keyword.toLowerCase().split(/[\s,]+/);
    tests.push(textTest(present(keywordColumn(table), "KEYWORD"), (text) => wanted.includes(text.toLowerCase())));
  }
  if (from !== undefined || to !== undefined) {
    const [s, min, max] = [requireNumbers(table, "S"), from ?? -Infinity, to ?? Infinity];
    tests.push(min > max ? (row) => s[row]! >= min || s[row]! <= max : (row) => s[row]! >= min && s[row]! <= max);
  }
  if (where?.trim()) tests.push(compileCondition(table, where));
  return tests.reduce(keepRows, allRows(table.rowCount));
}
