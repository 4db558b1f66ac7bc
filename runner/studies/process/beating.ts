import { numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import { formatNumber } from "../../../core/numerics";

export const OPTICS_COLUMNS = ["name", "s", "betx", "alfx", "mux", "bety", "alfy", "muy", "dx", "dpx"];

/** BBX and BBY (Δβ/β) and DMUX and DMUY between two twiss tables of one sequence, each name with the suffix. */
export function beatingColumns(reference: Table, other: Table, suffix = ""): Record<string, Float64Array> {
  const compare = (column: string, difference: (value: number, old: number) => number): Float64Array => {
    const old = numbersOf(reference, column)!;
    return numbersOf(other, column)!.map((value, row) => difference(value, old[row]!));
  };
  return {
    [`BBX${suffix}`]: compare("betx", (value, old) => value / old - 1),
    [`BBY${suffix}`]: compare("bety", (value, old) => value / old - 1),
    [`DMUX${suffix}`]: compare("mux", (value, old) => value - old),
    [`DMUY${suffix}`]: compare("muy", (value, old) => value - old),
  };
}

export function referenceColumns(reference: Table): Record<string, Float64Array | string[]> {
  const numbers = ["S", "BETX", "BETY", "MUX", "MUY"].map((name) => [name, numbersOf(reference, name)!] as const);
  return { NAME: textsOf(reference, "name")!, ...Object.fromEntries(numbers) };
}

export function percent(share: number): string {
  return `${formatNumber(100 * share, 3)}%`;
}
