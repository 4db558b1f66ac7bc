import { findColumn, type Table } from "../../grammars/tfs";
import { describeColumn } from "../tables";

const SYMBOLS: [RegExp, string][] = [
  [/^s$/, "s"],
  [/^([xyt])$/, "$1"],
  [/^p([xyt])$/, "p_{$1}"],
  [/^bet([xy])$/, "β_{$1}"],
  [/^alf([xy])$/, "α_{$1}"],
  [/^mu([xy])$/, "μ_{$1}"],
  [/^d([xy])$/, "D_{$1}"],
  [/^dp([xy])$/, "D_{p$1}"],
  [/^w([xy])$/, "W_{$1}"],
  [/^beta(\d\d)$/, "β_{$1}"],
  [/^sigma_([xy])$/, "σ_{$1}"],
  [/^turn$/, "Turn"],
  [/^q([12])$/, "Q_{$1}"],
  [/^dq([12])$/, "Q′_{$1}"],
  [/^tun([xy])$/, "Q_{$1}"],
];

/** The symbol of a column whose meaning is known; otherwise its name, or the expression as written. */
export function symbolOf(table: Table, name: string): string {
  const column = findColumn(table, name);
  if (!column) return name;
  const [, base = "", side] = /^(.*?)(?:\.(A|B|DIFF))?$/s.exec(column.name) ?? [];
  const key = base.toLowerCase();
  const known = describeColumn(table, column).meaning && SYMBOLS.find(([pattern]) => pattern.test(key));
  const symbol = known ? key.replace(...known) : base;
  if (side === "DIFF") return `Δ${symbol}`;
  return side ? `${symbol} (${side})` : symbol;
}

const MAX_SYMBOLS = 4;

/** Such as "β_{x}, β_{y} [m]". */
export function axisLabel(table: Table, names: string[]): string {
  const units = names.map((name) => {
    const column = findColumn(table, name);
    const unit = column && describeColumn(table, column).unit;
    return unit ? ` [${unit}]` : "";
  });
  const shared = new Set(units).size === 1;
  const symbols = new Set(
    names.map((name, index) => symbolOf(table, name).replace(/ \([AB]\)$/, "") + (shared ? "" : units[index])),
  );
  return (
    [...symbols].slice(0, MAX_SYMBOLS).join(", ") + (symbols.size > MAX_SYMBOLS ? ", …" : "") + (shared ? units[0] : "")
  );
}
