import { headerNumber, numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import { formatNumber } from "../../numerics";
import { CHROMATIC, OPTICS_COLUMNS } from "../../optics";
import { UserError } from "../../project";

export interface Difference {
  quantity: string;
  /** The largest, over all elements. */
  absolute: number;
  /** For a column, as a share of its largest value. */
  relative: number | undefined;
  /** The element at which it is largest. */
  where: string | undefined;
  isWithinTolerance: boolean;
}

const TUNE_TOLERANCE = 1e-8;
const CHROMATICITY_TOLERANCE = 1e-4;
/** Of the largest value. */
const TOLERANCE = 1e-6;
/** Smaller values are rounding, and no scale to measure against. */
const LEAST_SCALE = 1e-3;
const LEAST_ORBIT = 1e-6;

/** They are listed even where they agree. */
const MAIN = "Q1 Q2 DQ1 DQ2 BETX BETY DX DY X Y ALFA WX WY DDX DDY".split(" ");
const IN_METRES = /^(BET|D|DD|)[XY]$/;
const HEADERS = /^(D?Q[12]|ALFA|LENGTH|ORBIT5|\w+MAX|\w+RMS|SYNCH_\d)$/;
const COLUMNS = [...OPTICS_COLUMNS, ...CHROMATIC].map((name) => name.toUpperCase());

/** Of two twiss tables with the same rows: the main quantities, and then all others that are beyond tolerance. */
export function largestDifferences(ours: Table, theirs: Table): Difference[] {
  if (ours.rowCount !== theirs.rowCount)
    throw new UserError(
      `MAD-X's table has ${theirs.rowCount} rows and ours ${ours.rowCount}, so they cannot be compared.`,
    );
  const headers = ours.headers.map(({ name }) => name).filter((name) => HEADERS.test(name));
  const all = [
    ...headers.map((name) => headerDifference(name, ours, theirs)),
    ...COLUMNS.filter((name) => numbersOf(ours, name)).map((name) => columnDifference(name, ours, theirs)),
  ];
  return [
    ...MAIN.flatMap((name) => all.filter(({ quantity }) => quantity === name)),
    ...all.filter(({ quantity, isWithinTolerance }) => !isWithinTolerance && !MAIN.includes(quantity)),
  ];
}

function headerDifference(quantity: string, ours: Table, theirs: Table): Difference {
  const expected = headerNumber(theirs, quantity) ?? NaN;
  const absolute = Math.abs(headerNumber(ours, quantity)! - expected);
  let tolerance = TOLERANCE * Math.max(Math.abs(expected), quantity === "ALFA" ? 1e-6 : leastScaleOf(quantity));
  if (quantity.startsWith("Q")) tolerance = TUNE_TOLERANCE;
  if (quantity.startsWith("DQ")) tolerance = CHROMATICITY_TOLERANCE;
  return { quantity, absolute, relative: undefined, where: undefined, isWithinTolerance: absolute <= tolerance };
}

function columnDifference(quantity: string, ours: Table, theirs: Table): Difference {
  const [a, b] = [numbersOf(ours, quantity)!, numbersOf(theirs, quantity)!];
  const largest = (values: Iterable<number>): number => [...values].reduce((most, v) => Math.max(most, Math.abs(v)), 0);
  let at = (row: number): number => Math.abs(a[row]! - b[row]!);
  let scale = Math.max(largest(b), leastScaleOf(quantity));
  if (quantity.startsWith("PHI")) {
    // The phase of W is rounding where W is small, and counts whole turns from there on.
    const w = numbersOf(theirs, `W${quantity.at(-1)}`)!;
    const size = Math.max(largest(w), LEAST_SCALE);
    at = (row) => (Math.abs(Math.sin(Math.PI * (a[row]! - b[row]!))) * w[row]!) / size;
    scale = 1;
  }
  const row = a.reduce((worst, _, each) => (at(each) > at(worst) || Number.isNaN(at(each)) ? each : worst), 0);
  const relative = at(row) / scale;
  const where = textsOf(ours, "NAME")![row];
  return { quantity, absolute: at(row), relative, where, isWithinTolerance: relative <= TOLERANCE };
}

function leastScaleOf(quantity: string): number {
  return /^(P?[XY]|PT|[XY]CO\w+)$/.test(quantity) ? LEAST_ORBIT : LEAST_SCALE;
}

export function sizeOf({ quantity, absolute }: Difference): string {
  return `${formatNumber(absolute, 2)}${IN_METRES.test(quantity) ? " m" : ""}`;
}

export function describeDifference(difference: Difference): string {
  const { relative, where } = difference;
  return `${sizeOf(difference)}${relative ? ` at ${where}, ${formatNumber(relative, 2)} of the maximum` : ""}`;
}
