import { plotHeaders, type PlotChoice } from "../../../core/plots";
import { createTable, type Table } from "../../../grammars/tfs";

const WHOLE_NUMBERS = /^(?:SEED|TURNS|SURVIVED|ALL_SURVIVE)$/;

/** A table with a column for each key. One whose first value is undefined, such as SEED without seeds, is left out. */
export function tableOfRows(
  headers: Record<string, string | number>,
  plot: PlotChoice,
  rows: Record<string, number | undefined>[],
): Table {
  const names = Object.keys(rows[0]!).filter((name) => rows[0]![name] !== undefined);
  const columnOf = (name: string): Int32Array | number[] =>
    WHOLE_NUMBERS.test(name) ? Int32Array.from(rows, (row) => row[name]!) : rows.map((row) => row[name]!);
  return createTable(
    { ...headers, ...plotHeaders(plot) },
    Object.fromEntries(names.map((name) => [name, columnOf(name)])),
  );
}
