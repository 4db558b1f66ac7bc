import { coefficientsOf, knobsOf, naturalSize, type KnobValues, type Lattice } from "../../../core/lattice";
import { UserError } from "../../../core/project";
import type { KnobDetails } from "../../../protocol";

export function knobDetailsOf(written: Lattice, key: string, values: KnobValues): KnobDetails {
  const knob = knobsOf(written).find((each) => each.key === key);
  if (!knob) throw new UserError(`${key} does not drive this lattice now.`);
  const coefficients = coefficientsOf(written, knob, values);
  return {
    size: Math.abs(knob.value) || naturalSize(written, knob, coefficientsOf(written, knob, {})),
    driven: coefficients.map(({ drive: { owner, attribute, order, rows }, slope }) => ({
      name: typeof owner === "string" ? owner.toUpperCase() : owner.name,
      attribute: order === undefined ? attribute : `${attribute}[${order}]`,
      row: rows[0],
      places: rows.length,
      slope: Number.isFinite(slope) ? slope : undefined,
    })),
  };
}
