// Gain errors scale the rows and columns of the response: R·(1 + monitor's)·(1 + steerer's). Their Jacobian is analytic.
import type { FitStudy } from "../format/response";
import type { Elements } from "../process/elements";
import { mean, peak, type JacobianColumn } from "../../../core/numerics";
import { columnOf, PLANES, type Layout, type Plane } from "./devices";
import type { Parameter } from "./parameters";
import type { Measurement } from "./measurement";

export interface Gain extends Parameter {
  plane: Plane;
  /** The entries of the matrix that it scales. */
  rows: Int32Array;
}

/** In m/rad. A response below it is only the rounding of the orbit. */
const ROUNDING = 1e-6;

export async function gainParameters(
  elements: Elements,
  measurement: Measurement,
  given: FitStudy["parameters"],
): Promise<Gain[]> {
  const { monitors, steerers } = measurement.layout;
  const gains: Gain[] = [];
  for (const [group, devices] of [
    ["monitorGains", monitors],
    ["steererGains", steerers],
  ] as const) {
    const selection = given[group] || [];
    const isMonitor = group === "monitorGains";
    const rows = new Set(devices.map(({ row }) => row));
    const what = `${isMonitor ? "monitor" : "steerer"} of the measurement`;
    const chosen =
      selection === true
        ? devices
        : await elements.select(selection, ["parameters", group], what, ({ row }) => rows.has(row));
    const wanted = new Set(chosen.map(({ row }) => row));
    for (const [index, device] of devices.entries()) {
      if (!wanted.has(device.row)) continue;
      const name = isMonitor ? `${device.label}:${device.plane}` : columnOf(device).toLowerCase();
      const scaled = isMonitor
        ? measurement.entriesOfMonitor(index)
        : Int32Array.from(monitors.keys(), (row) => index * monitors.length + row);
      gains.push({ name, group, start: 0, plane: device.plane, rows: scaled });
    }
  }
  return gains;
}

/** The monitors and steerers whose row or column holds no number, by the names of their gains. */
export function devicesWithoutData({ monitors, steerers }: Layout, measured: Float64Array): string[] {
  const hasData = (row: number, column: number): boolean => Number.isFinite(measured[column * monitors.length + row]);
  return [
    ...monitors
      .filter((_, row) => !steerers.some((_, column) => hasData(row, column)))
      .map(({ label, plane }) => `the monitor ${label}:${plane}`),
    ...steerers
      .filter((_, column) => !monitors.some((_, row) => hasData(row, column)))
      .map((steerer) => `the steerer ${columnOf(steerer).toLowerCase()}`),
  ];
}

/** A gain shows only in the entries of its own plane: the others are 0 without coupling. */
export function isMeasured({ rows, plane }: Gain, { monitors, steerers }: Layout, measured: Float64Array): boolean {
  const isOwnPlane = (at: number): boolean =>
    monitors[at % monitors.length]!.plane === plane && steerers[Math.floor(at / monitors.length)]!.plane === plane;
  return rows.some(
    (at) =>
      at < measured.length && Number.isFinite(measured[at]) && (isOwnPlane(at) || Math.abs(measured[at]!) > ROUNDING),
  );
}

/** What each entry of the matrix is multiplied by. */
export function gainFactors(gains: Gain[], errors: number[], size: number): Float64Array {
  const factors = new Float64Array(size).fill(1);
  gains.forEach(({ rows }, index) => rows.forEach((row) => (factors[row]! *= 1 + errors[index]!)));
  return factors;
}

/** `response` is without gains. */
export function gainColumns(gains: Gain[], errors: number[], response: Float64Array): JacobianColumn[] {
  const factorsOf = (group: Gain["group"]): Float64Array =>
    gainFactors(
      gains,
      errors.map((error, index) => (gains[index]!.group === group ? error : 0)),
      response.length,
    );
  const [ofMonitors, ofSteerers] = [factorsOf("monitorGains"), factorsOf("steererGains")];
  return gains.map(({ group, rows }) => {
    const others = group === "monitorGains" ? ofSteerers : ofMonitors;
    return { rows, values: Float64Array.from(rows, (row) => response[row]! * others[row]!) };
  });
}

/**
 * Stronger steerers and weaker monitors give the same response. Of all such gains, these are the ones whose steerers'
 * errors average 0: in each plane, or over both if the response couples them.
 */
export function centredGains(
  gains: Gain[],
  errors: number[],
  response: Float64Array,
  { monitors, steerers }: Layout,
): number[] {
  const across = response.filter(
    (_, at) => monitors[at % monitors.length]!.plane !== steerers[Math.floor(at / monitors.length)]!.plane,
  );
  const isCoupled = peak(across) > 1e-6 * peak(response);
  const scales = PLANES.map((plane) =>
    mean(
      errors.filter(
        (_, index) => gains[index]!.group === "steererGains" && (isCoupled || gains[index]!.plane === plane),
      ),
    ),
  );
  return gains.map(({ group, plane }, index) => {
    const scale = 1 + (scales[PLANES.indexOf(plane)] || 0);
    return (1 + errors[index]!) * (group === "monitorGains" ? scale : 1 / scale) - 1;
  });
}
