/**
 * A number for people to read, with at most `digits` significant digits and no trailing zeros.
 * Whole numbers keep all their digits, since they are often counts, seeds or times.
 */
export function formatNumber(value: number, digits = 10): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  const rounded = Number.isInteger(value) && Math.abs(value) < 1e15 ? value : Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = String(rounded).replace("e+", "e");
  if (size === 0 || (size >= 1e-4 && size < 1e10)) return plain;
  const scientific = rounded.toExponential().replace("e+", "e");
  return size < 1 || size >= 1e15 || scientific.length < plain.length ? scientific : plain;
}

/** "1 row", "13,285 rows" */
export function counted(count: number, noun: string): string {
  // Not toLocaleString, whose first call takes longer than the check of a small job.
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}
