import { percentile, rms } from "../../../core/numerics";
import { columnOf } from "./devices";
import type { Measurement } from "./measurement";

export interface Outlier {
  /** As a message names it. */
  name: string;
  entries: number[];
  /** Its rms residual over the typical one. */
  factor: number;
}

/** A residual below this share of the response is no fault of a device, even if all others are rounding. */
const HARMLESS = 1e-3;
/** Fewer cannot tell what is typical. */
const FEWEST_DEVICES = 8;
/** The median size of Gaussian noise, in standard deviations. */
const MEDIAN_SIZE = 0.6745;

/**
 * The worst of what the fit cannot explain. A single wrong entry comes first, since it also raises the rms of its
 * monitor and its steerer. `residuals` are weighted.
 */
export function outliersIn(measurement: Measurement, residuals: Float64Array, limit: number): Outlier[] {
  const { layout, weights, matrixSize } = measurement;
  const { monitors, steerers } = layout;
  const used = [...weights.subarray(0, matrixSize).keys()].filter((at) => weights[at]);
  const [monitorOf, steererOf] = [
    (at: number): number => at % monitors.length,
    (at: number): number => Math.floor(at / monitors.length),
  ];
  const monitorName = (index: number): string => `the monitor ${monitors[index]!.label}:${monitors[index]!.plane}`;
  const steererName = (index: number): string => `the steerer ${columnOf(steerers[index]!).toLowerCase()}`;
  const measured = measurement.weighted(measurement.values);
  const floor = HARMLESS * rms(used.map((at) => measured[at]!));
  const sizeOf = (entries: number[]): number => rms(entries.map((at) => residuals[at]!));
  const devices = (names: (index: number) => string, indexOf: (at: number) => number, count: number): Outlier[] => {
    const groups = Array.from({ length: count }, (): number[] => []);
    for (const at of used) groups[indexOf(at)]!.push(at);
    const sizes = groups.map(sizeOf);
    const known = sizes.filter(Number.isFinite);
    const typical = Math.max(floor / limit, percentile(known, 50));
    if (known.length < FEWEST_DEVICES) return [];
    return groups
      .map((entries, index) => ({ name: names(index), entries, factor: sizes[index]! / typical }))
      .filter(({ factor }) => factor > limit);
  };
  const found = [
    ...devices(monitorName, monitorOf, monitors.length),
    ...devices(steererName, steererOf, steerers.length),
  ];
  const worst = found.reduce((most, { factor }) => Math.max(most, factor), 0);
  // A bad device pulls the fit, and so makes its neighbours look bad too.
  const clear = found.filter(({ factor }) => factor > worst / 2);
  const entry = (at: number, factor: number): Outlier => ({
    name: `the response of ${monitorName(monitorOf(at))} to ${steererName(steererOf(at))}`,
    entries: [at],
    factor,
  });
  const narrowed = clear.map((device) => {
    const sorted = device.entries.toSorted((a, b) => Math.abs(residuals[b]!) - Math.abs(residuals[a]!));
    const isSingle = sorted.length > 2 && (device.factor * sizeOf(sorted.slice(1))) / sizeOf(sorted) < limit / 2;
    return isSingle ? entry(sorted[0]!, device.factor * Math.sqrt(sorted.length)) : device;
  });
  if (narrowed.length || used.length < FEWEST_DEVICES ** 2)
    return [...new Map(narrowed.map((each) => [each.name, each])).values()];
  // Without coupling, the entries across the planes are 0 in the model, and in made-up data too.
  const own = used.filter((at) => monitors[monitorOf(at)]!.plane === steerers[steererOf(at)]!.plane);
  const noise = Math.max(
    floor,
    percentile(
      own.map((at) => Math.abs(residuals[at]!)),
      50,
    ) / MEDIAN_SIZE,
  );
  return used
    .filter((at) => Math.abs(residuals[at]!) > 2 * limit * noise)
    .map((at) => entry(at, Math.abs(residuals[at]!) / noise));
}
