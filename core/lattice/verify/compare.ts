import { headerNumber, numbersOf, textsOf, type Table } from "../../../grammars/tfs";
import { UserError } from "../../project/userError";
import { formatNumber } from "../../numerics/format";

export interface Difference {
  quantity: string;
  /** The largest, over all elements. */
  absolute: number;
  /** For β and dispersion, as a share of their largest value. */
  relative: number | undefined;
  /** The element at which it is largest. */
  where: string | undefined;
  isWithinTolerance: boolean;
}

const TUNE_TOLERANCE = 1e-8;
const CURVE_TOLERANCE = 1e-6;
/** A dispersion below this many metres is rounding, and no scale to measure against. */
const LEAST_SCALE = 1e-3;

/** Of two twiss tables with the same rows. */
export function largestDifferences(ours: Table, theirs: Table): Difference[] {
  const names = textsOf(ours, "NAME")!;
  if (ours.rowCount !== theirs.rowCount)
    throw new UserError(
      `MAD-X's table has ${theirs.rowCount} rows and ours ${ours.rowCount}, so they cannot be compared.`,
    );
  const scalar = (quantity: string, tolerance: number): Difference[] => {
    const value = headerNumber(ours, quantity);
    const absolute = Math.abs((value ?? NaN) - (headerNumber(theirs, quantity) ?? NaN));
    if (value === undefined) return [];
    return [{ quantity, absolute, relative: undefined, where: undefined, isWithinTolerance: absolute <= tolerance }];
  };
  const largest = (quantity: string): number =>
    numbersOf(theirs, quantity)!.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const curve = (quantity: string, scale: number): Difference => {
    const [a, b] = [numbersOf(ours, quantity)!, numbersOf(theirs, quantity)!];
    const at = (row: number): number => Math.abs(a[row]! - b[row]!);
    const row = a.reduce((worst, _, each) => (at(each) > at(worst) || Number.isNaN(at(each)) ? each : worst), 0);
    const relative = at(row) / Math.max(scale, LEAST_SCALE);
    return { quantity, absolute: at(row), relative, where: names[row], isWithinTolerance: relative <= CURVE_TOLERANCE };
  };
  return [
    ...scalar("Q1", TUNE_TOLERANCE),
    ...scalar("Q2", TUNE_TOLERANCE),
    ...["BETX", "BETY", "DX", "DY"].map((quantity) => curve(quantity, largest(quantity))),
    ...scalar("ALFA", CURVE_TOLERANCE * Math.max(Math.abs(headerNumber(theirs, "ALFA") ?? 0), 1e-6)),
  ];
}

export function sizeOf({ absolute, relative }: Difference): string {
  return `${formatNumber(absolute, 2)}${relative === undefined ? "" : " m"}`;
}

export function describeDifference(difference: Difference): string {
  const { relative, where } = difference;
  return `${sizeOf(difference)}${relative ? ` at ${where}, ${formatNumber(relative, 2)} of the maximum` : ""}`;
}
