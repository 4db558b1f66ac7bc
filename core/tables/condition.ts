// Comparisons of MAD-X expressions. Unlike MAD-X's IF, they may be many, in parentheses, and of text.
import { findColumn, isText, type Table, type TextColumn } from "../../grammars/tfs";
import { UserError } from "../project";
import { requireColumn } from "./columns";
import { compileFormula, refuseLongText } from "./formula";
import { patternTest, textTest, type RowTest } from "./rowTest";

const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
  "==": (left, right) => left === right,
  "<>": (left, right) => left !== right,
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
};
const SPELLINGS: Record<string, string> = { "=": "==", "!=": "<>" };

/** The text with all that stands in quotes or parentheses replaced by `_`, so that a search sees only its top level. */
function topLevel(text: string): string {
  let depth = 0;
  return text
    .replace(/"[^"]*"|'[^']*'|`[^`]*`/g, (quoted) => "_".repeat(quoted.length))
    .replace(/[^]/g, (sign) => {
      if (sign === ")") depth--;
      const isInside = depth > 0;
      if (sign === "(") depth++;
      return isInside ? "_" : sign;
    });
}

function splitAt(text: string, separator: RegExp): { parts: string[]; separators: string[] } {
  const matches = [...topLevel(text).matchAll(separator)];
  const starts = [0, ...matches.map((match) => match.index + match[0].length)];
  return {
    parts: starts.map((start, index) => text.slice(start, matches[index]?.index).trim()),
    separators: matches.map((match) => match[0]),
  };
}

const literalOf = (text: string): string | undefined => /^(["'])(.*)\1$/s.exec(text)?.[2];

function compareText(table: Table, column: TextColumn, operator: string, other: string): RowTest {
  const literal = literalOf(other);
  if (operator === "~") return textTest(column, patternTest(literal ?? other));
  if (operator !== "==" && operator !== "<>")
    throw new UserError(`${column.name} contains text; compare it with ==, <> or ~.`);
  const same = (a: string, b: string): boolean => (a.toLowerCase() === b.toLowerCase()) === (operator === "==");
  const second = literal === undefined ? findColumn(table, other) : undefined;
  if (second && isText(second)) return (row) => same(column.values[row]!, second.values[row]!);
  return textTest(column, (text) => same(text, literal ?? other));
}

function compileComparison(table: Table, left: string, written: string, right: string): RowTest {
  const operator = SPELLINGS[written] ?? written;
  if (literalOf(left) !== undefined && literalOf(right) === undefined)
    return compileComparison(table, right, written, left);
  const name = left.replaceAll("`", "");
  const column =
    literalOf(right) !== undefined || operator === "~" ? requireColumn(table, name) : findColumn(table, name);
  if (column && isText(column)) return compareText(table, column, operator, right);
  if (literalOf(right) !== undefined || operator === "~")
    throw new UserError(`${left} contains numbers, which cannot be compared with text.`);
  const [a, b, holds] = [compileFormula(table, left), compileFormula(table, right), COMPARISONS[operator]!];
  return (row) => holds(a(row), b(row));
}

export function compileCondition(table: Table, text: string): RowTest {
  refuseLongText(text);
  for (const [joiner, isAnd] of [
    [/\|\||\sor\s/gi, false],
    [/&&|\sand\s/gi, true],
  ] as const) {
    const { parts } = splitAt(text, joiner);
    if (parts.length === 1) continue;
    return parts
      .map((part) => compileCondition(table, part))
      .reduce((a, b) => (isAnd ? (row) => a(row) && b(row) : (row) => a(row) || b(row)));
  }
  const { parts, separators } = splitAt(text, /[=!<>]=|<>|(?<!-)>|[<=~]/g);
  if (separators.length) {
    // 10 < s < 20 is two comparisons.
    return separators
      .map((operator, index) => compileComparison(table, parts[index]!, operator, parts[index + 1]!))
      .reduce((a, b) => (row) => a(row) && b(row));
  }
  const whole = text.trim();
  if (/^\(_*\)$/.test(topLevel(whole))) return compileCondition(table, whole.slice(1, -1));
  const negation = /^(?:!|not\b)/i.exec(whole);
  if (negation) {
    const test = compileCondition(table, whole.slice(negation[0].length));
    return (row) => !test(row);
  }
  const value = compileFormula(table, whole);
  return (row) => Boolean(value(row));
}
