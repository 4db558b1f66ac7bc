import type { Bend } from "../input/elements";
import type { MapSettings, ReferenceParticle } from "../input/twissInput";
import { focusing } from "../maps/focusing";
import { bodyMap, chromaticTerms, ONE, type Body } from "../maps/hamiltonian";
import { matrixOf, PT, PX, PY, X, Y } from "../maps/matrix";
import type { ElementMap } from "../maps/tracker";
import type { Part } from "./part";
import { poleFace } from "./poleFace";
import { withRadiation, type Bending } from "./radiation";

/** Where a bend focuses weakly, TWISS keeps this many terms of the sine and the cosine. That shows in the tunes. */
const SERIES_TERMS = 3;

/** As the beam meets them. */
interface Fields {
  /** Of the design orbit. */
  h: number;
  /** By how much the dipole field bends more than that. */
  excess: number;
  k1: number;
  k1s: number;
  k2: number;
}

export function bend(magnet: Bend, settings: MapSettings, part: Part): ElementMap | undefined {
  const { length, angle, k0, hgap, fint, fintx, tilt } = magnet;
  if (length === 0) return undefined;
  const { bv } = settings.beam;
  const fields = fieldsOf(magnet, settings);
  const wedge = magnet.isRectangular ? (bv * angle) / 2 : 0;
  const [e1, e2] = [magnet.e1 + wedge, magnet.e2 + wedge];
  // The faces see the field, not the curvature; without k0, TWISS leaves its sign as written whatever `bv` is.
  const face = { h: k0 === 0 ? angle / length : bv * k0, k1: fields.k1 };

  let map = bodyMap(part.length, sector(fields, settings.beam));
  if (magnet.hasEntranceFace)
    map = poleFace({ ...face, angle: e1, curvature: magnet.h1, fringe: hgap * fint }, "entrance").followedBy(map);
  if (magnet.hasExitFace && part.hasExit) {
    const fringe = hgap * (fintx < 0 ? fint : fintx);
    map = map.followedBy(poleFace({ ...face, angle: e2, curvature: magnet.h2, fringe }, "exit"));
  }
  const whole = map.tilted(tilt).asElementMap(part.length, settings.makesSymplectic);
  return withRadiation(whole, settings, part, bendingAt(magnet, fields, e1), bendingAt(magnet, fields, e2));
}

function fieldsOf(magnet: Bend, { beam: { bv }, deltap }: MapSettings): Fields {
  const { length, angle, k0, fieldErrors } = magnet;
  const scale = bv / (1 + deltap);
  const error = (order: number): number => (fieldErrors?.normal[order] ?? 0) / length;
  const moreAngle = (k0 === 0 ? 0 : k0 * length - angle) + (magnet.ktap - deltap) * angle;
  return {
    h: (bv * angle) / length,
    excess: scale * (moreAngle / length + error(0)),
    k1: scale * (magnet.k1 + error(1)),
    k1s: scale * (magnet.k1s + (fieldErrors?.skew[1] ?? 0) / length),
    k2: scale * (magnet.k2 + error(2)),
  };
}

function sector({ h, excess, k1, k2 }: Fields, beam: ReferenceParticle): Body {
  const { beta, gamma } = beam;
  const [kx, slip, dispersive] = [h * h + k1, 1 / (beta * gamma) ** 2, h / beta];
  return {
    linear(length) {
      const [x, y] = [focusing(kx, length, SERIES_TERMS), focusing(-k1, length, SERIES_TERMS)];
      const matrix = matrixOf(
        [11, x.c], [12, x.s], [16, dispersive * x.d],
        [21, -kx * x.s], [22, x.c], [26, dispersive * x.s],
        [33, y.c], [34, y.s], [43, k1 * y.s], [44, y.c],
        [51, -dispersive * x.s], [52, -dispersive * x.d], [56, slip * length - dispersive ** 2 * x.f],
      ); // prettier-ignore
      if (excess === 0) return { matrix };
      return { matrix, constant: Float64Array.of(-excess * x.d, -excess * x.s, 0, 0, excess * dispersive * x.f, 0) };
    },
    cubic: [
      ...chromaticTerms(beam),
      // The path is longer on the outside of the bend.
      [h / 2, X, PX, PX],
      [h / 2, X, PY, PY],
      [(h * slip) / 2, X, PT, PT],
      [(h * excess) / 2, ONE, X, X],
      [(k2 + 2 * h * k1) / 6, X, X, X],
      [-(k2 + h * k1) / 2, X, Y, Y],
    ],
    strength: Math.max(Math.abs(kx), Math.abs(k1)),
  };
}

/** The skew gradient counts only here. */
function bendingAt({ length, tilt }: Bend, { h, excess, k1, k1s, k2 }: Fields, faceAngle: number): Bending {
  const [c, s, tan] = [Math.cos(tilt), Math.sin(tilt), Math.tan(faceAngle)];
  return (orbit) => {
    const [x, y] = [c * orbit[X]! + s * orbit[Y]!, c * orbit[Y]! - s * orbit[X]!];
    const across = h + excess + k1 * (x - (h * y * y) / 2) + k1s * y + (k2 * (x * x - y * y)) / 2;
    const up = k1s * x - k1 * y - k2 * x * y;
    return (across ** 2 + up ** 2) * length * (1 + h * x) * (1 - tan * x);
  };
}
