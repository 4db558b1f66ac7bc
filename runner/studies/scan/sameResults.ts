// Results that do not change at all are the sign of a variable or an error that does not reach them.
import type { ScanStudy } from "../format/scan";
import type { Point, PointResult } from "./points";
import type { Reading } from "./readings";
import type { TablesMade } from "./tablesMade";

export function warningsOfSameResults(
  study: ScanStudy,
  allPoints: Point[],
  allResults: PointResult[],
  readings: Reading[],
  tables: TablesMade,
): string[] {
  const good = allPoints.flatMap((point, index) => {
    const { values, warning } = allResults[index]!;
    // A point with a warning has named its cause already.
    return values && !warning ? { inputs: [...point.values, point.seed], values } : [];
  });
  if (good.length < 2) return [];
  const deferredOnly =
    'A variable affects only what is defined with `:=`. To run the whole job at each point, set "rerun": true.';
  if (new Set(good.map(({ values }) => String(values))).size === 1)
    return [`All points gave the same results. ${deferredOnly}`];

  const hasNoEffect = (input: number): boolean => {
    // Points that differ only in this input are compared.
    const seen = new Map<string, string>();
    for (const { inputs, values } of good) {
      const others = String(inputs.toSpliced(input, 1));
      if ((seen.get(others) ?? String(values)) !== String(values)) return false;
      seen.set(others, String(values));
    }
    return seen.size < new Set(good.map(({ inputs }) => String(inputs))).size;
  };
  const variables = Object.keys(study.variables ?? {});
  const warnings = variables
    .filter((_, index) => hasNoEffect(index))
    .map((name) => `The variable ${name} changes no result. ${deferredOnly}`);
  if (hasNoEffect(variables.length)) warnings.push("The seed changes no result: no random error affects the results.");
  for (const [index, { name, lookups }] of study.rerun ? [] : readings.entries()) {
    const uncertain = lookups.find(({ table }) => !tables.isCertain(table));
    if (uncertain && good.every(({ values }) => values[index] === good[0]!.values[index]))
      warnings.push(`${name} is the same at every point. Check that "statements" make the table ${uncertain.table}.`);
  }
  return warnings;
}
