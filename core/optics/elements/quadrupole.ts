import type { StraightMagnet } from "../input/elements";
import type { MapSettings, ReferenceParticle } from "../input/twissInput";
import { focusing } from "../maps/focusing";
import { bodyMap, chromaticTerms } from "../maps/hamiltonian";
import { matrixOf, X, Y, type Matrix } from "../maps/matrix";
import type { ElementMap } from "../maps/tracker";
import type { Part } from "./part";
import { withRadiation } from "./radiation";
import { uprightStrength } from "./strength";

export function quadrupole(magnet: StraightMagnet, settings: MapSettings, part: Part): ElementMap | undefined {
  if (magnet.length === 0) return undefined;
  const { strength: k1, tilt } = uprightStrength(magnet, 1, settings);
  const body = bodyMap(part.length, {
    linear: (s) => ({ matrix: quadrupoleMatrix(k1, s, settings.beam) }),
    cubic: chromaticTerms(settings.beam),
    strength: k1,
  });
  const map = body.tilted(tilt).asElementMap(part.length, settings.makesSymplectic);
  return withRadiation(map, settings, part, (orbit) => k1 ** 2 * (orbit[X]! ** 2 + orbit[Y]! ** 2) * magnet.length);
}

export function quadrupoleMatrix(k1: number, length: number, { beta, gamma }: ReferenceParticle): Matrix {
  const [x, y] = [focusing(k1, length), focusing(-k1, length)];
  return matrixOf(
    [11, x.c], [12, x.s], [21, -k1 * x.s], [22, x.c],
    [33, y.c], [34, y.s], [43, k1 * y.s], [44, y.c],
    [56, length / (beta * gamma) ** 2],
  ); // prettier-ignore
}
