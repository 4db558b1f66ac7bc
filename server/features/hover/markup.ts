// Whatever comes from a user's file goes through `code`, `codeBlock` or `plainText`, and so stays text.
import { HOLE } from "../../../grammars/madx";
import { Estimate, type Value } from "../../../core/model";
import { inlineCode, joinParts } from "../../../core/literate";
import { counted, formatNumber } from "../../../core/numerics";

const MAX_CODE_LENGTH = 120;
const MAX_TEXT_LENGTH = 2000;
const MAX_BLOCK_LINES = 30;
const MAX_LISTED = 6;
const APPROXIMATE_DIGITS = 6;

export function shortened(text: string, limit: number): string {
  return (text.length > limit ? `${text.slice(0, limit - 1)}…` : text).replaceAll(HOLE, "‹unknown›");
}

export function code(text: string): string {
  return text.trim() ? inlineCode(shortened(text.trim(), MAX_CODE_LENGTH)) : '`""`';
}

export function codeBlock(text: string): string {
  const lines = text.split(/\r\n|[\r\n]/);
  const rest = lines.length - MAX_BLOCK_LINES;
  const shown = lines.slice(0, MAX_BLOCK_LINES).map((line) => shortened(line, 2 * MAX_CODE_LENGTH));
  if (rest > 0) shown.push(`! … ${counted(rest, "more line")}`);
  // A space of no width keeps backticks from closing the fence.
  return ["```madx", shown.join("\n").replace(/`(?=`)/g, "`\u200b"), "```"].join("\n");
}

/** Keeps line breaks and `code`. Nothing else in it is markup. */
export function plainText(text: string): string {
  const escaped = (part: string): string => part.replace(/[\\`*_[\]<>|~&$#@]|:(?=\/\/)|(?<=www)\./gi, "\\$&");
  return shortened(text, MAX_TEXT_LENGTH)
    .split(/[\r\n]+/)
    .map((line) =>
      line
        .trim()
        .split(/(?<!`)(`[^`|]+`)(?!`)/)
        .map((part, index) => (index % 2 ? part : escaped(part)))
        .join("")
        .replace(/^[-+=:]/, "\\$&")
        .replace(/^(\d+)([.)] )/, "$1\\$2"),
    )
    .join("  \n");
}

/** Parts of a hover with a rule between them. Empty ones are left out. */
export function sections(...parts: (string | string[])[]): string {
  return parts
    .map((part) => joinParts([part].flat()))
    .filter(Boolean)
    .join("\n\n---\n\n");
}

export function bullets(items: readonly string[]): string {
  return items.map((item) => `- ${item}`).join("\n");
}

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  // A bar ends a cell even inside code.
  const cell = (text: string): string =>
    text.replace(/\s*\n/g, " ").replace(/(\\*)\|/g, (all, marks: string) => (marks.length % 2 ? all : `${marks}\\|`));
  // Hovers draw no lines between columns, and hardly any space.
  const row = (cells: readonly string[]): string => `| ${cells.map(cell).join("&emsp; | ")} |`;
  return [row(header), `|${":--|".repeat(header.length)}`, ...rows.map(row)].join("\n");
}

/** The first few of some names, and how many more there are. */
export function listed(names: readonly string[], limit = MAX_LISTED): string {
  const rest = names.length - limit;
  return rest > 1 ? `${names.slice(0, limit).map(code).join(", ")} and ${rest} more` : names.map(code).join(", ");
}

export function valueText(value: Value, unit?: string, digits?: number): string {
  if (typeof value === "number") return formatNumber(value, digits) + (unit ? ` ${unit}` : "");
  if (value instanceof Estimate) {
    const text = valueText(
      value.likely,
      unit,
      value.grade === "approximate" ? Math.min(digits ?? Infinity, APPROXIMATE_DIGITS) : digits,
    );
    return value.grade === "approximate" ? `≈ ${text}` : `${text} (last run)`;
  }
  return value.likely === undefined ? "unknown" : `probably ${valueText(value.likely, unit, digits)}`;
}

export function unitText({ unit, dimensionless }: { unit?: string; dimensionless?: boolean }): string {
  if (unit) return `in ${unit}`;
  return dimensionless ? "no unit" : "";
}
