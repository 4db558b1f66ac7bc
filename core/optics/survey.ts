// The design orbit in the global frame, with MAD-X's angles: θ about Y, then φ upwards, then ψ about the beam.
import { followElement } from "./elements/geometry";
import type { BeamlineElement } from "./input/elements";
import { Frame } from "./maps/frame";

export const SURVEY_COLUMNS = ["x", "y", "z", "theta", "phi", "psi"] as const;
export type SurveyPlace = Record<(typeof SURVEY_COLUMNS)[number], number>;

/** The place of each element's exit. */
export function survey(elements: readonly BeamlineElement[], bv: number, start: SurveyPlace): SurveyPlace[] {
  const frame = Frame.at([start.x, start.y, start.z], start.theta, start.phi, start.psi);
  let last = start;
  return elements.map((element) => {
    followElement(frame, element, bv);
    return (last = placeOf(frame, last));
  });
}

/** θ and ψ go on from those before, so that a ring ends at a whole turn. */
function placeOf({ origin: [x, y, z], axes: [across, up, along] }: Frame, before: SurveyPlace): SurveyPlace {
  return {
    x,
    y,
    z,
    theta: nearestTurn(Math.atan2(along[0], along[2]), before.theta),
    phi: Math.atan2(along[1], Math.hypot(across[1], up[1])),
    psi: nearestTurn(Math.atan2(across[1], up[1]), before.psi),
  };
}

/** The same direction as `angle`, within half a turn of `near`. */
export function nearestTurn(angle: number, near: number): number {
  return angle + 2 * Math.PI * Math.round((near - angle) / (2 * Math.PI));
}
