import { foldCase } from "../../../grammars";
import type { Table } from "../../../grammars/tfs";
import { expandValues, MAX_POINTS } from "../format/common";
import type { ScanStudy } from "../format/scan";
import type { StudyFile } from "../format/studyFile";
import { combinations } from "../../../core/numerics";
import { seedsOf } from "../process/seeds";

export interface Point {
  /** In the order of the study's variables. */
  values: number[];
  seed: number | undefined;
}

export interface PointResult {
  values?: number[];
  /** Why there are no values. */
  failure?: string;
  /** Why the values may not be what the user wants. */
  warning?: string;
  /** Those of `keepTables`, in its order. */
  tables?: Table[];
}

export function valuesByName({ variables = {} }: ScanStudy, { values }: Point): Record<string, number> {
  return Object.fromEntries(Object.keys(variables).map((name, index) => [name, values[index]!]));
}

/** The seed changes fastest, then the last variable. */
export function pointsOf({ variables = {}, combine, seeds, results }: ScanStudy, file: StudyFile): Point[] {
  const names = Object.keys(variables);
  if (!names.length && !seeds) throw file.error([], 'a scan needs "variables" or "seeds".');
  const taken = new Set(["point", "seed", "status", "message"]);
  for (const [key, keys] of Object.entries({ variables: names, results: Object.keys(results) })) {
    for (const name of keys) {
      if (taken.has(foldCase(name)))
        throw file.error(
          [key, name],
          `the scan's table already has a column ${name.toUpperCase()}. Choose another name.`,
        );
      taken.add(foldCase(name));
    }
  }

  const lists = Object.values(variables).map(expandValues);
  const odd = lists.findIndex(({ length }) => combine === "list" && length !== lists[0]!.length);
  if (odd >= 0) {
    throw file.error(
      ["variables", names[odd]!],
      `${names[odd]} has ${lists[odd]!.length} values, and ${names[0]} has ${lists[0]!.length}.`,
    );
  }
  const seedList = seedsOf(seeds, file);
  const count = (combine === "list" ? lists.slice(0, 1) : lists).reduce(
    (product, { length }) => product * length,
    seedList.length,
  );
  if (count > MAX_POINTS) {
    throw file.error(
      [],
      `the scan has ${count.toLocaleString("en")} points; the limit is ${MAX_POINTS.toLocaleString("en")}.`,
    );
  }
  const rows =
    combine === "list" && lists[0]
      ? lists[0].map((_, index) => lists.map((list) => list[index]!))
      : combinations(lists);
  return rows.flatMap((values) => seedList.map((seed) => ({ values, seed })));
}
