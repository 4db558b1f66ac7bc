// What the last run printed at a statement, and the tunes that it found there.
import { LastRun, placeOf, Site, tuneLookups, type Execution } from "../../../core/model";
import { formatNumber } from "../../../core/numerics";
import { shortened } from "../hover/markup";
import { Snapshot } from "../snapshot";
import type { Hint } from "./hint";

const LONGEST_LABEL = 100;

export function lastRunHints({ model, file }: Snapshot): (Hint & { replacesFrom: number })[] {
  return (LastRun.of(model)?.executionsIn(model, file.path) ?? []).flatMap(({ site, executions }) => {
    const texts = executions.map((execution) => textOf(site, execution)).filter(Boolean);
    if (!texts.length) return [];
    const count = texts.length > 1 ? ` (last of ${texts.length})` : "";
    return {
      offset: placeOf(site).end,
      replacesFrom: executions[0]!.printed === undefined ? Infinity : placeOf(site).start,
      label: `last run: ${shortened(texts.at(-1)!, LONGEST_LABEL)}${count}`,
      tooltip: shortened(`From the last run:\n${texts.join("\n")}`, 20 * LONGEST_LABEL),
    };
  });
}

function textOf({ statement }: Site, { printed, values }: Execution): string {
  if (printed !== undefined)
    return printed
      .replace(/\s*;\s*$/gm, ",")
      .replace(/\s+/g, " ")
      .trim()
      .replace(/,$/, "");
  const lookups = tuneLookups(statement.kind === "command" ? statement.head.key : "");
  return ["Q1", "Q2", "DQ1", "DQ2"]
    .flatMap((name, index) => {
      const value = values?.[lookups[index] ?? ""];
      return typeof value === "number" ? `${name} = ${formatNumber(value, index < 2 ? 7 : 5)}` : [];
    })
    .join(", ");
}
