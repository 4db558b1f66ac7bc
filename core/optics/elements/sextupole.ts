import type { StraightMagnet } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { bodyMap, chromaticTerms } from "../maps/hamiltonian";
import { X, Y } from "../maps/matrix";
import type { ElementMap } from "../maps/tracker";
import { drift } from "./drift";
import type { Part } from "./part";
import { quadrupoleMatrix } from "./quadrupole";
import { withRadiation } from "./radiation";
import { uprightStrength } from "./strength";

export function sextupole(magnet: StraightMagnet, settings: MapSettings, part: Part): ElementMap | undefined {
  if (magnet.length === 0) return undefined;
  const { strength: k2, tilt } = uprightStrength(magnet, 2, settings);
  if (k2 === 0 && !settings.isExact) return drift(part.length, settings);
  const body = bodyMap(part.length, {
    linear: (s) => ({ matrix: quadrupoleMatrix(0, s, settings.beam) }),
    cubic: [...chromaticTerms(settings.beam), [k2 / 6, X, X, X], [-k2 / 2, X, Y, Y]],
    strength: 0,
  });
  const map = body.tilted(tilt).asElementMap(part.length, settings.makesSymplectic);
  const bending = (orbit: Float64Array): number => ((k2 * (orbit[X]! ** 2 + orbit[Y]! ** 2)) / 2) ** 2 * magnet.length;
  return withRadiation(map, settings, part, bending);
}
