import { formatNumber } from "../../grammars/tfs/values";

/** For reading, with at most this many significant digits. Whole numbers keep all theirs. */
export function roundedText(value: number, digits = 7): string {
  const rounded = Number.isInteger(value) && Math.abs(value) < 1e15 ? value : Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 1e15 && Number.isFinite(rounded) ? rounded.toExponential() : formatNumber(rounded + 0);
}

/** "1 row", "13,285 rows" */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
