import {
  createHeader,
  findColumn,
  isText,
  numbersOf,
  pickNumbers,
  pickRows,
  type Column,
  type NumberColumn,
  type Table,
} from "../../../grammars/tfs";
import { describeColumn, errorColumn } from "../columns";
import type { Comparison } from "./compare";
import { matchRows } from "./matchRows";
import { opticsColumn } from "../ptcColumns";

/** Taken from B as they are: they place a row, and draw the magnets. */
const KEPT_FIRST = ["NAME", "KEYWORD", "S", "NUMBER", "TURN"];
const KEPT_LAST = ["L", "ANGLE", "K0L", "K1L", "K2L", "K3L"];
/** Shown even where they agree, since the plots of a comparison need them. */
const OPTICS = ["BETX", "BETY", "MUX", "MUY"];

/**
 * One row for each matched pair. A column X that differs becomes X.A, X.B, X.DIFF = B − A and X.REL = (B − A)/|A|,
 * and X.ERR where both tables give its error. BBX and BBY are the β-beating.
 */
export function differenceTable(a: Table, b: Table, comparison: Comparison): Table {
  const { rowsA, rowsB } = matchRows(a, b);
  const pair = (name: string): [Float64Array, Float64Array] | undefined => {
    const [before, after] = [a, b].map((table) => numbersOf(table, opticsColumn(table, name)));
    return before && after && [pickNumbers(before, rowsA), pickNumbers(after, rowsB)];
  };
  const combine = (
    [before, after]: [Float64Array, Float64Array],
    formula: (a: number, b: number) => number,
    about: Pick<NumberColumn, "name" | "meaning" | "unit">,
  ): Column => ({ ...about, type: "real", values: before.map((value, at) => formula(value, after[at]!)) });
  const relative = (before: number, after: number): number =>
    after === before ? 0 : (after - before) / Math.abs(before);
  const errorOf = (name: string): string | undefined =>
    errorColumn(a, name) === errorColumn(b, name) ? errorColumn(a, name) : undefined;
  const errorColumns = new Set(b.columns.flatMap(({ name }) => errorOf(name)?.toUpperCase() ?? []));
  const changed = new Set(comparison.columns.map(({ name }) => name));

  const compared = b.columns.flatMap(({ name }): Column[] => {
    const column = findColumn(b, opticsColumn(b, name))!;
    const [partner, error] = [findColumn(a, opticsColumn(a, name)), errorOf(name)];
    const wanted = changed.has(name) || error || OPTICS.includes(name.toUpperCase());
    if (!partner || !wanted || errorColumns.has(name.toUpperCase())) return [];
    const { unit } = describeColumn(b, column);
    const sides: Column[] = [
      { ...pickRows(partner, rowsA), name: `${name}.A`, meaning: `${partner.name} in A, the reference`, unit },
      { ...pickRows(column, rowsB), name: `${name}.B`, meaning: `${column.name} in B`, unit },
    ];
    if (isText(column) || isText(partner)) return sides;
    const values = pair(name)!;
    const errors = error && pair(error);
    return [
      ...sides,
      combine(values, (before, after) => (after === before ? 0 : after - before), {
        name: `${name}.DIFF`,
        meaning: `${name}: B − A`,
        unit,
      }),
      combine(values, relative, { name: `${name}.REL`, meaning: `${name}: (B − A)/|A|` }),
      ...(errors
        ? [
            combine(errors, Math.hypot, {
              name: `${name}.ERR`,
              meaning: `${error} of A and B, added in quadrature`,
              unit,
            }),
          ]
        : []),
    ];
  });
  const beating = ["X", "Y"].flatMap((plane) => {
    const values = pair(`BET${plane}`);
    return values
      ? [combine(values, relative, { name: `BB${plane}`, meaning: `β-beating: BET${plane} of (B − A)/A` })]
      : [];
  });
  const kept = (names: string[]): Column[] =>
    names
      .flatMap((name) => findColumn(b, name) ?? [])
      .map((column) => ({ ...pickRows(column, rowsB), ...describeColumn(b, column) }));
  return {
    headers: [createHeader("TYPE", "DIFF")],
    columns: [...kept(KEPT_FIRST), ...beating, ...compared, ...kept(KEPT_LAST)],
    rowCount: rowsA.length,
  };
}
