export interface Statistics {
  /** Of the values that are not NaN; the rest is about these. */
  count: number;
  minRow: number;
  maxRow: number;
  mean: number;
  rms: number;
}

export function statisticsOf(values: Float64Array, rows: Uint32Array): Statistics | undefined {
  let [count, sum, squares, minRow, maxRow] = [0, 0, 0, 0, 0];
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at]!;
    const value = values[row]!;
    if (Number.isNaN(value)) continue;
    if (count === 0 || value < values[minRow]!) minRow = row;
    if (count === 0 || value > values[maxRow]!) maxRow = row;
    count++;
    sum += value;
    squares += value * value;
  }
  return count ? { count, minRow, maxRow, mean: sum / count, rms: Math.sqrt(squares / count) } : undefined;
}
