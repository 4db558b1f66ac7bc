// A monitor that is turned by θ about the beam reads x·cos θ + y·sin θ, and y·cos θ − x·sin θ.
import type { JacobianColumn } from "../../../core/numerics";
import type { FitStudy } from "../format/response";
import type { Elements } from "../process/elements";
import type { Measurement } from "./measurement";
import type { Parameter } from "./parameters";

export interface Roll extends Parameter {
  /** The entries that it reads in each plane, in the same order. */
  x: Int32Array;
  y: Int32Array;
}

export async function rollParameters(
  elements: Elements,
  measurement: Measurement,
  { monitorRolls }: FitStudy["parameters"],
): Promise<Roll[]> {
  const { monitors } = measurement.layout;
  const byRow = new Map<number, Roll>();
  for (const [index, { row, label, plane }] of monitors.entries()) {
    const other = plane === "x" ? monitors.findIndex((each) => each.row === row && each.plane === "y") : -1;
    if (other < 0) continue;
    const [x, y] = [measurement.entriesOfMonitor(index), measurement.entriesOfMonitor(other)];
    byRow.set(row, { name: `${label}:roll`, group: "monitorRolls", start: 0, x, y });
  }
  if (monitorRolls === true) return [...byRow.values()];
  const what = "monitor that is measured in both planes";
  const chosen = await elements.select(monitorRolls || [], ["parameters", "monitorRolls"], what, ({ row }) =>
    byRow.has(row),
  );
  return chosen.map(({ row }) => byRow.get(row)!);
}

export function rolled(rolls: Roll[], angles: number[], vector: Float64Array): Float64Array {
  const result = rolls.length ? vector.slice() : vector;
  for (const [index, { x, y }] of rolls.entries()) {
    const [cos, sin] = [Math.cos(angles[index]!), Math.sin(angles[index]!)];
    x.forEach((at, entry) => {
      result[at] = cos * vector[at]! + sin * vector[y[entry]!]!;
      result[y[entry]!] = cos * vector[y[entry]!]! - sin * vector[at]!;
    });
  }
  return result;
}

/** `readings` are rolled already. `scales` are the gains and weights that then multiply them. */
export function rollColumns(rolls: Roll[], readings: Float64Array, scales: Float64Array): JacobianColumn[] {
  return rolls.map(({ x, y }) => ({
    rows: Int32Array.from([...x, ...y]),
    values: Float64Array.from([
      ...Array.from(x, (at, entry) => scales[at]! * readings[y[entry]!]!),
      ...Array.from(y, (at, entry) => -scales[at]! * readings[x[entry]!]!),
    ]),
  }));
}
