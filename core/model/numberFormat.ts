// How many digits of a number get into a file that MAD-X writes.
import { listSetting } from "./entities";
import type { Scope } from "./scope";
import { Unknown } from "./value";

/** As in C's printf. */
export interface NumberFormat {
  digits: number;
  style: "e" | "f" | "g";
}

/** What the last SET, FORMAT has given for real numbers. */
export function formatAt(scope: Scope): NumberFormat | Unknown {
  const isReal = (format: string): boolean => /[efgEGaA]/.test(format);
  const run = scope.model.commands.findLast(
    (each) => each.name === "set" && each.site.step <= scope.step && listSetting(each, "format").some(isReal),
  );
  const uncertainty = run?.site.uncertainty ?? scope.staleSince(run?.site.step ?? -1);
  if (uncertainty) return uncertainty.withLikely(undefined);
  const text = run ? listSetting(run, "format").findLast(isReal)! : "18.10g";
  const [, digits = "6", style] = /^[-+ 0#]*\d*(?:\.(\d+))?l?([efg])$/i.exec(text.trim()) ?? [];
  if (!style) return new Unknown("run", `we do not support the format ${text}`, run?.site);
  return { digits: Math.min(Number(digits), 99), style: style.toLowerCase() as NumberFormat["style"] };
}

/** The number that MAD-X reads back. */
export function rounded(value: number, { digits, style }: NumberFormat): number {
  return Number(
    style === "f" ? value.toFixed(digits) : value.toExponential(style === "e" ? digits : Math.max(digits - 1, 0)),
  );
}
