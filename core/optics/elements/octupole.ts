import type { StraightMagnet } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { inTurn, type ElementMap } from "../maps/tracker";
import { drift } from "./drift";
import type { Part } from "./part";
import { radiationOf } from "./radiation";
import { uprightStrength } from "./strength";
import { ThinField } from "./thinField";

/** A drift with half of the kick at each end. */
export function octupole(magnet: StraightMagnet, settings: MapSettings, part: Part): ElementMap | undefined {
  const { length } = magnet;
  if (length === 0) return undefined;
  const { strength, tilt } = uprightStrength(magnet, 3, settings);
  if (strength === 0) return drift(part.length, settings);
  const field = new ThinField();
  field.add(3, (strength * length) / 2, 0, tilt);
  const radiate = radiationOf(settings);
  const halfKick: ElementMap = (tracker) => {
    field.beginKick(tracker);
    radiate?.(tracker.orbit, (4 * (field.real ** 2 + field.imaginary ** 2)) / length);
    tracker.endStep();
  };
  return inTurn(halfKick, drift(part.length, settings), part.hasExit ? halfKick : undefined);
}
