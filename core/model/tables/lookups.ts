// table(), tabindex() and tabstring(). Where MAD-X finds nothing it goes on with 0 or with garbage; we say why.
import { HOLE, type Lookup } from "../../../grammars/madx";
import type { Evaluator } from "../evaluator";
import { basedOn, Unknown, type Value } from "../value";
import { knownTable, notComputed, numberAt, type KnownTable } from "./contents";

/** `table(t, row, column)`, `table(t, column)`, `table(t, column, number)` or `table(t, tablelength)`. */
export function tableValue(evaluator: Evaluator, { words }: Lookup): Value {
  const [name = HOLE, second = HOLE, third] = words.map(({ key }) => key);
  if (words.length > 3 || words.some(({ key }) => key.includes(HOLE))) return notComputed(evaluator);
  const known = evaluator.table(name);
  if (known instanceof Unknown) return known;
  const { table, contents, basis } = known;
  const lacks = (what: string): Unknown =>
    new Unknown("run", `the table ${table.name} has no ${what}`, evaluator.origin);
  const isColumn = (column: string): boolean =>
    table.columns?.includes(column) === true || contents.cell(column, 0) !== undefined;
  const at = (column: string, row: number): Value => numberAt(known, column, row) ?? notComputed(evaluator);

  if (third === undefined) {
    if (second === "tablelength" && !isColumn(second)) return basedOn(basis, contents.rowCount);
    // Of a table that grows, MAD-X reads the row that comes next.
    return table.grows ? lacks("row without a name or number") : at(second, 0);
  }
  if (isColumn(third)) {
    const row = contents.rowOf(second);
    if (row instanceof Unknown) return row;
    return row < 0 ? lacks(`row ${second}`) : at(third, row);
  }
  if (!/^\d+$/.test(third)) return notComputed(evaluator);
  return Number(third) >= 1 && Number(third) <= contents.rowCount
    ? at(second, Number(third) - 1)
    : lacks(`row ${third}`);
}

/** MAD-X puts these two into the text when it reads the statement, also after `:=`. */
export function textOfLookup(evaluator: Evaluator, { callee, words }: Lookup): string | Unknown {
  const [name = HOLE, column = HOLE, ...rest] = words.map(({ key }) => key);
  const step = Math.min(evaluator.step, (evaluator.origin?.step ?? Infinity) - 1);
  const known = knownTable(evaluator, name, step);
  if (known instanceof Unknown) return known;
  const find = callee.key === "tabindex" ? indexIn : textIn;
  const text = known.basis || rest.some((word) => word.includes(HOLE)) ? undefined : find(known, column, rest);
  return text ?? notComputed(evaluator);
}

function textIn({ contents }: KnownTable, column: string, [row = "", ...others]: string[]): string | undefined {
  const isInside = /^\d+$/.test(row) && Number(row) <= contents.rowCount && !others.length;
  const cell = isInside ? contents.cell(column, Number(row) - 1) : undefined;
  return typeof cell === "string" ? cell : undefined;
}

/** The first row, from a given one on, whose text starts with a name. */
function indexIn({ contents }: KnownTable, column: string, words: string[]): string | undefined {
  const [first = "", start] = words.length === 1 ? ["1", ...words] : words;
  if (words.length > 2 || start === undefined || !/^[1-9]\d*$/.test(first)) return undefined;
  for (let row = Number(first); row <= contents.rowCount; row++) {
    const cell = contents.cell(column, row - 1);
    if (typeof cell !== "string") return undefined;
    if (cell.startsWith(start)) return String(row);
  }
  return "0";
}
