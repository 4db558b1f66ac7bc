// Tables of measured optics, as omc3 writes them: a value, its error, the model's value, and their difference.
import { numbersOf, type Table } from "../../../grammars/tfs";
import { errorColumn } from "../../tables";
import type { CurveSpec, NamedPlot } from "../spec";
import { alongS, line, stacked } from "./optics";

/** By the column without its plane, in the order in which they tell what a file is about. `?` is the plane. */
const QUANTITIES: [column: string, name: string, label: string, difference: string][] = [
  ["AMP", "amplitude", "|f|", "Δ|f|"],
  ["BET?", "β", "β_{?} [m]", "Δβ_{?}/β_{?}"],
  ["PHASE?", "phase advance", "φ_{?} [2π]", "Δφ_{?} [2π]"],
  ["MEASPHASE?", "phase advance", "φ_{?} [2π]", "Δφ_{?} [2π]"],
  ["ND?", "normalised dispersion", "D_{?}/√β_{?} [√m]", "Δ(D_{?}/√β_{?}) [√m]"],
  ["D?", "dispersion", "D_{?} [m]", "ΔD_{?} [m]"],
  ["?", "orbit", "? [m]", "Δ? [m]"],
  ["ALF?", "α", "α_{?}", "Δα_{?}"],
  ["REAL", "real part", "Re f", "Δ Re f"],
  ["IMAG", "imaginary part", "Im f", "Δ Im f"],
];

export function measurementPlots(table: Table): NamedPlot[] {
  if (!numbersOf(table, "S")) return [];
  const points = (y: string, label: string): CurveSpec[] => {
    const yError = numbersOf(table, y) && (errorColumn(table, y) ?? errorColumn(table, y.replace(/^MEAS/, "")));
    return yError ? [{ y, yError, label, symbol: "disc", symbolScale: 0.8, colour: "blue" }] : [];
  };
  return QUANTITIES.flatMap(([pattern, name, label, differenceLabel]) =>
    (pattern.includes("?") ? ["x", "y"] : [""]).flatMap((plane) => {
      const column = pattern.replace("?", plane.toUpperCase());
      const [id, which] = [column.toLowerCase(), plane ? `${name} (${plane})` : name];
      const measured = points(column, "Measured");
      const model = measured.length && numbersOf(table, `${column}MDL`) ? [line(`${column}MDL`, "grey", "Model")] : [];
      const value = stacked(`measured-${id}`, `Measured ${which}`, [
        alongS([...measured, ...model], label.replaceAll("?", plane)),
      ]);
      const difference = stacked(`difference-${id}`, `Difference from the model: ${which}`, [
        alongS(points(`DELTA${column}`, ""), differenceLabel.replaceAll("?", plane)),
      ]);
      // The model of a coupling term is mostly zero, so its amplitude says more than its difference.
      return plane ? [...difference, ...value] : [...value, ...difference];
    }),
  );
}
