import { statSync } from "node:fs";
import { isText, numbersOf } from "../../../grammars/tfs";
import type { StudyFile } from "../format/studyFile";
import { InputTable } from "../inputTable";

/** Columns by their names in upper case, with a row for each time. */
export interface Kicks {
  /** In seconds, ascending. */
  times: number[];
  labels: string[];
  columns: Map<string, Float64Array>;
}

const TIME = /^(\d{4})[_-](\d\d)[_-](\d\d)[@T ](\d\d)[_:](\d\d)[_:](\d\d)(?:[_.](\d+))?Z?$/;

/** TIME in seconds: omc3's `2018_10_30@14_14_05_553610`, ISO 8601 in UTC, or seconds since 1970. */
export function timesOf(input: InputTable): Float64Array {
  const times =
    numbersOf(input.table, "TIME") ??
    Float64Array.from(input.texts("TIME"), (text) => {
      const [, year, month, day, hour, minute, second, fraction = 0] = TIME.exec(text) ?? [];
      return Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}Z`) / 1000 + Number(`0.${fraction}`);
    });
  const odd = times.findIndex((time) => !Number.isFinite(time));
  return odd < 0 ? times : input.refuse(`has no time such as 2018_10_30@14_14_05_553610 in row ${odd + 1}.`);
}

/** A kick that one table lacks has `nan` in that table's columns. */
export async function readKicks(file: StudyFile, given: string | string[]): Promise<Kicks> {
  const isFolder = typeof given === "string" && statSync(file.resolve(given), { throwIfNoEntry: false })?.isDirectory();
  const paths = isFolder ? ["x", "y"].map((plane) => `${given}/kick_${plane}.tfs`) : [given].flat();
  const inputs = await Promise.all(paths.map((path, index) => InputTable.read(file, ["kicks", index], path)));
  const timed = inputs.map((input) => ({ input, own: timesOf(input) }));
  const labels = new Map<number, string>();
  for (const { input, own } of timed) {
    if (new Set(own).size < own.length) input.refuse("has two kicks at the same TIME.");
    const texts = numbersOf(input.table, "TIME") ? undefined : input.texts("TIME");
    own.forEach((time, row) => labels.set(time, texts?.[row] ?? new Date(1000 * time).toISOString()));
  }
  const times = [...labels.keys()].sort((a, b) => a - b);
  const rowOf = new Map(times.map((time, row) => [time, row]));
  const columns = new Map<string, Float64Array>();
  for (const { input, own } of timed) {
    for (const column of input.table.columns) {
      if (isText(column)) continue;
      const name = column.name.toUpperCase();
      const values = columns.get(name) ?? new Float64Array(times.length).fill(NaN);
      own.forEach((time, row) => (values[rowOf.get(time)!] = column.values[row]!));
      columns.set(name, values);
    }
  }
  return { times, labels: times.map((time) => labels.get(time)!), columns };
}
