import { deviation, mean, percentile, rms } from "../../../core/numerics";
import { plotHeaders } from "../../../core/plots";
import { createTable, type Table } from "../../../grammars/tfs";
import type { ScanStudy } from "../format/scan";
import type { Point, PointResult } from "./points";

/** One row for each setting of the variables, over its seeds. Points that have failed are left out. */
export function statisticsTable(study: ScanStudy, points: Point[], results: PointResult[]): Table {
  const settings = new Map<number[], number[][]>();
  for (const [index, { values }] of points.entries()) {
    const found = settings.get(values) ?? settings.set(values, []).get(values)!;
    if (results[index]!.values) found.push(results[index]!.values);
  }
  const percents = study.percentiles.toSorted((a, b) => a - b);
  const labelOf = (percent: number): string => `P${String(percent).replace(".", "_")}`;
  const measures: [string, (values: number[]) => number][] = [
    ["MEAN", mean],
    ["RMS", rms],
    ["STD", (values) => (values.length ? deviation(values) : NaN)],
    ["MIN", (values) => percentile(values, 0)],
    ["MAX", (values) => percentile(values, 100)],
    ...percents.map((percent): (typeof measures)[number] => [
      labelOf(percent),
      (values) => percentile(values, percent),
    ]),
  ];
  const [inputs, outputs] = [study.variables ?? {}, study.results].map((named) =>
    Object.keys(named).map((name) => name.toUpperCase()),
  ) as [string[], string[]];
  const columns = outputs.flatMap((name, at) =>
    measures.map(
      ([label, measure]) =>
        [
          `${name}_${label}`,
          [...settings.values()].map((found) => measure(found.map((values) => values[at]!))),
        ] as const,
    ),
  );
  const band = [percents[0]!, percents.at(-1)!].map((percent) => `${outputs[0]}_${labelOf(percent)}`);
  const plot = inputs.length
    ? plotHeaders({
        kind: "line",
        x: inputs.at(-1),
        group: inputs.at(-2),
        y: [`${outputs[0]}_MEAN`],
        band,
        yLabel: outputs[0],
      })
    : {};
  return createTable(
    { TYPE: "STATISTICS", ...plot },
    {
      ...Object.fromEntries(inputs.map((name, at) => [name, [...settings.keys()].map((values) => values[at]!)])),
      SEED_COUNT: Int32Array.from(settings.values(), ({ length }) => length),
      ...Object.fromEntries(columns),
    },
  );
}

/** By file name. MAD-X's time stamps are dropped, so that two runs give the same files. */
export function keptTables({ keepTables = {} }: ScanStudy, results: PointResult[]): Record<string, Table> {
  const names = Object.keys(keepTables);
  const digits = String(results.length).length;
  const entries = results.flatMap(({ tables = [] }, index) =>
    tables.map((table, at) => {
      const headers = table.headers.filter(({ name }) => name !== "DATE" && name !== "TIME");
      const file = `point-${String(index + 1).padStart(digits, "0")}.${names[at]!.toLowerCase()}.tfs`;
      return [file, { ...table, headers }] as const;
    }),
  );
  return Object.fromEntries(entries);
}
