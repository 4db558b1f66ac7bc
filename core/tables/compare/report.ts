import type { HeaderValue } from "../../../grammars/tfs";
import type { ColumnChange, Comparison, HeaderChange } from "./compare";
import { counted, formatNumber } from "../../numerics";

/** A comparison in words, for the terminal and for the viewer. */
export interface ReportSection {
  title: string;
  lines: { name: string; text: string; meaning?: string; unit?: string }[];
}

const MAX_NAMES = 12;

const valueText = (value: HeaderValue | undefined): string =>
  value === undefined ? "absent" : String(value).slice(0, 200);

function headerText({ a, b }: HeaderChange): string {
  const change =
    typeof a === "number" && typeof b === "number" ? ` (${b > a ? "+" : ""}${formatNumber(b - a, 4)})` : "";
  return `${valueText(a)} → ${valueText(b)}${change}`;
}

function columnText({ rows, at, a, b, absolute, relative }: ColumnChange): string {
  if (absolute === undefined || relative === undefined) return `${counted(rows, "row")}; first at ${at}: ${a} → ${b}`;
  return `${counted(rows, "row")}; by up to ${formatNumber(absolute, 4)}, at ${at}: ${a} → ${b}; relative up to ${formatNumber(relative, 4)}`;
}

export function reportOf(comparison: Comparison): ReportSection[] {
  const lists = {
    "Columns only in A": comparison.columnsOnlyInA,
    "Columns only in B": comparison.columnsOnlyInB,
    "Rows only in A": comparison.rowsOnlyInA,
    "Rows only in B": comparison.rowsOnlyInB,
  };
  const unmatched = Object.entries(lists).flatMap(([name, names]) => {
    const more = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : "";
    return names.length ? [{ name, text: names.slice(0, MAX_NAMES).join(", ") + more }] : [];
  });
  return [
    {
      title: "Headers that differ",
      lines: comparison.headers.map((change) => ({ name: change.name, text: headerText(change) })),
    },
    {
      title: "Columns that differ",
      lines: comparison.columns.map((change) => ({ name: change.name, text: columnText(change) })),
    },
    { title: "Not matched", lines: unmatched },
  ].filter((section) => section.lines.length);
}
