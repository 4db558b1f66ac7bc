// By how much a knob changes each attribute that it drives.
import { estimatedOr } from "../../model";
import type { Lattice } from "../optics/lattice";
import type { Drive, Effect } from "./drives";
import type { Knob } from "./knobs";
import { tryValues, type KnobValues } from "./tryValues";

export interface Coefficient {
  drive: Drive;
  /** The derivative of the attribute with respect to the knob. NaN for a position, and for a command's attribute. */
  slope: number;
}

const RELATIVE_STEP = 1e-6;
/** Of a knob's largest slope. Less is rounding, as in `cos(pi/2)*on_x1`. */
const NEGLIGIBLE = 1e-9;

/** With the sliders at `values`. Attributes that the knob does not move there are left out. */
export function coefficientsOf(lattice: Lattice, knob: Knob, values: KnobValues): Coefficient[] {
  const value = Object.hasOwn(values, knob.key) ? values[knob.key]! : knob.value;
  const step = RELATIVE_STEP * (Math.abs(value) || 1);
  const [below, above] = [value - step, value + step].map((each) =>
    tryValues(lattice, { ...values, [knob.key]: each }),
  );
  const all = knob.drives.map((drive) => ({
    drive,
    slope: (valueIn(above!, drive) - valueIn(below!, drive)) / (2 * step),
  }));
  const largest = all.reduce((most, { slope }) => Math.max(most, Math.abs(slope) || 0), 0);
  return all.filter(({ slope }) => Number.isNaN(slope) || Math.abs(slope) > NEGLIGIBLE * largest);
}

function valueIn({ scope }: Lattice, { owner, attribute, order }: Drive): number {
  const named = typeof owner === "string" || attribute === "at" ? undefined : scope.element(owner.key);
  const element = named?.slice?.of ?? named;
  if (!element) return NaN;
  const value = order === undefined ? scope.stored(element, attribute) : scope.array(element, attribute)[order];
  return estimatedOr(value ?? NaN, NaN);
}

/** A change that is easy to see and seldom makes a ring unstable: of the tune, the orbit in m, and the chromaticity. */
const VISIBLE: Partial<Record<Effect, number>> = { focusing: 0.2, orbit: 0.01, chromaticity: 20 };
const USUAL_SIZE = 0.1;
const LEAST_DISPERSION = 0.1;

/** What stands in for the size of a knob that is zero, so that its slider has a useful reach. */
export function naturalSize({ optics, rows }: Lattice, { effect }: Knob, coefficients: Coefficient[]): number {
  const exits = optics.solution?.exits;
  let [sum, largest] = [0, 0];
  for (const { drive, slope } of coefficients) {
    if (!exits || drive.effect !== effect || Number.isNaN(slope)) continue;
    for (const row of drive.rows) {
      const integrated = Math.abs(slope) * (/^k\d?s?$/.test(drive.attribute) ? rows[row]!.length : 1);
      const weight = effect === "chromaticity" ? Math.max(Math.abs(exits.dx[row]!), LEAST_DISPERSION) : 1;
      const response = integrated * weight * Math.max(exits.betx[row]!, exits.bety[row]!);
      sum += response;
      largest = Math.max(largest, response);
    }
  }
  // The kicks of a bump cancel, while the shifts of the tune add up.
  const size = (VISIBLE[effect] ?? NaN) / (effect === "orbit" ? largest / 2 : sum / (4 * Math.PI));
  return Number.isFinite(size) ? Number(size.toPrecision(1)) : USUAL_SIZE;
}
