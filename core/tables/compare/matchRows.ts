import { numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import { allRows } from "../columns";

export interface RowMatch {
  /** Pairs of rows, in the order of B. */
  rowsA: Uint32Array;
  rowsB: Uint32Array;
  /** Such as `QF[3]`, or `row 12`. */
  onlyInA: string[];
  onlyInB: string[];
  labelInB: (row: number) => string;
}

/** NAME for its first occurrence, then NAME[2]… cpymad's `qf:2` is taken as `qf`. */
function occurrences(names: string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((written) => {
    const name = written.replace(/:\d+$/, "");
    const count = (counts.get(name.toLowerCase()) ?? 0) + 1;
    counts.set(name.toLowerCase(), count);
    return count > 1 ? `${name}[${count}]` : name;
  });
}

const IMPLICIT_DRIFT = /^drift_\d+(\[|$)/i;

/**
 * MAD-X numbers its own drifts, so one new element renames all that follow. A drift whose namesake is elsewhere
 * is matched through the element behind it.
 */
function partnerFinder(a: Table, b: Table, labelsA: string[], labelsB: string[]): (row: number) => number | undefined {
  const rowsOfA = new Map(labelsA.map((label, row) => [label.toLowerCase(), row]));
  const namesake = (row: number): number | undefined => rowsOfA.get(labelsB[row]?.toLowerCase() ?? "");
  const [sA, sB] = [numbersOf(a, "S"), numbersOf(b, "S")];
  return (row) => {
    const partner = namesake(row);
    if (!IMPLICIT_DRIFT.test(labelsB[row]!) || !sA || !sB || sA[partner ?? -1] === sB[row]) return partner;
    if (IMPLICIT_DRIFT.test(labelsB[row + 1] ?? "drift_0")) return partner;
    const before = (namesake(row + 1) ?? 0) - 1;
    return IMPLICIT_DRIFT.test(labelsA[before] ?? "") ? before : undefined;
  };
}

/** By name and occurrence; by position, if a table has no NAME. */
export function matchRows(a: Table, b: Table): RowMatch {
  const [namesA, namesB] = [textsOf(a, "NAME"), textsOf(b, "NAME")];
  if (!namesA || !namesB) {
    const rows = allRows(Math.min(a.rowCount, b.rowCount));
    const label = (row: number): string => `row ${row + 1}`;
    const beyond = ({ rowCount }: Table): string[] =>
      Array.from({ length: rowCount - rows.length }, (_, at) => label(rows.length + at));
    return { rowsA: rows, rowsB: rows, onlyInA: beyond(a), onlyInB: beyond(b), labelInB: label };
  }
  const [labelsA, labelsB] = [occurrences(namesA), occurrences(namesB)];
  const partnerOf = partnerFinder(a, b, labelsA, labelsB);
  const unmatched = new Set(labelsA.keys());
  const [rowsA, rowsB, onlyInB]: [number[], number[], string[]] = [[], [], []];
  labelsB.forEach((label, row) => {
    const partner = partnerOf(row);
    if (partner === undefined || !unmatched.delete(partner)) return void onlyInB.push(label);
    rowsA.push(partner);
    rowsB.push(row);
  });
  const onlyInA = [...unmatched].map((row) => labelsA[row]!);
  return {
    rowsA: Uint32Array.from(rowsA),
    rowsB: Uint32Array.from(rowsB),
    onlyInA,
    onlyInB,
    labelInB: (row) => labelsB[row]!,
  };
}
