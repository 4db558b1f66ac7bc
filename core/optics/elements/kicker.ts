import type { Kicker } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { PX, PY } from "../maps/matrix";
import { inTurn, type ElementMap } from "../maps/tracker";
import { drift } from "./drift";
import type { Part } from "./part";
import { withRadiation } from "./radiation";

/** A drift with half of the kick at each end. */
export function kicker(magnet: Kicker, settings: MapSettings, part: Part): ElementMap | undefined {
  const { length, tilt, lrad, fieldErrors } = magnet;
  const scale = settings.beam.bv / (1 + settings.deltap);
  const hkick = scale * (magnet.hkick + (fieldErrors?.normal[0] ?? 0));
  const vkick = scale * (magnet.vkick + (fieldErrors?.skew[0] ?? 0));
  let body = drift(part.length, settings);
  if (hkick === 0 && vkick === 0) return body;

  const [c, s] = [Math.cos(tilt), Math.sin(tilt)];
  const halfKick: ElementMap = ({ orbit, staysOnAxis }) => {
    if (staysOnAxis) return;
    orbit[PX]! += (c * hkick - s * vkick) / 2;
    orbit[PY]! += (s * hkick + c * vkick) / 2;
  };
  const radiatingLength = lrad || length;
  if (radiatingLength) body = withRadiation(body, settings, part, () => (hkick ** 2 + vkick ** 2) / radiatingLength);
  return inTurn(halfKick, body, part.hasExit ? halfKick : undefined);
}
