export interface Row {
  measure: string;
  unit: "s" | "MiB" | "file calls" | "steps";
  value: number;
  /** What the value is set against: measured in the same run, in the same unit. */
  reference: { name: string; value: number };
  /** The largest ratio of value to reference that meets the target. */
  target?: number;
}

const round = (value: number): number => Number(value.toPrecision(3));

function quantity(value: number, unit: Row["unit"]): string {
  return unit === "s" && value < 1 ? `${round(value * 1000)} ms` : `${round(value)} ${unit}`;
}

function cells({ measure, unit, value, reference, target }: Row): string[] {
  const ratio = value / reference.value;
  const verdict = target === undefined ? ["", ""] : [String(target), ratio <= target ? "met" : "MISSED"];
  const against = `${reference.name}: ${quantity(reference.value, unit)}`;
  return [measure, quantity(value, unit), against, String(round(ratio)), ...verdict];
}

/** A Markdown table that also reads well in a terminal. */
export function formatRows(rows: Row[]): string {
  const heading = ["Measure", "Value", "Against", "Ratio", "Target", "Result"];
  const body = rows.map(cells);
  const widths = heading.map((title, column) => Math.max(title.length, ...body.map((row) => row[column]?.length ?? 0)));
  return [heading, widths.map((width) => "-".repeat(width)), ...body]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`)
    .join("\n");
}
