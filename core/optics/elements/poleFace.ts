import type { DipoleEdge } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { matrixOf, type Matrix } from "../maps/matrix";
import { TaylorMap } from "../maps/taylorMap";
import type { ElementMap } from "../maps/tracker";

export interface PoleFace {
  /** The curvature that the field behind the face gives, in 1/m. */
  h: number;
  k1: number;
  /** By how much the face is turned. */
  angle: number;
  /** Of the face itself, in 1/m. */
  curvature: number;
  /** The half gap times the fringe-field integral. */
  fringe: number;
}

/** A turned face focuses one plane and defocuses the other. The fringe field weakens the vertical effect. */
function faceMatrix(h: number, angle: number, fringe: number): Matrix {
  const correction = (2 * h * fringe * (1 + Math.sin(angle) ** 2)) / Math.cos(angle);
  return matrixOf([21, h * Math.tan(angle)], [43, -h * Math.tan(angle - correction)]);
}

/** Brown's hard-edge terms, in canonical coordinates. */
export function poleFace({ h, k1, angle, curvature, fringe }: PoleFace, side: "entrance" | "exit"): TaylorMap {
  const [tan, sec] = [Math.tan(angle), 1 / Math.cos(angle)];
  const rise = side === "entrance" ? h / 2 : -h / 2;
  const [wedge, slant] = [rise * tan ** 2, rise * sec ** 2];
  const sextupole = (h * curvature * sec ** 3) / 2 + k1 * tan;
  // The face's own focusing acts on what the other terms have moved.
  const [xxInX, yyInX, xyInY] = side === "entrance" ? [0, wedge + slant, 0] : [wedge, wedge, -slant];
  return new TaylorMap(faceMatrix(h, angle, fringe)).withTerms(
    [111, -wedge], [212, wedge], [313, wedge], [234, -wedge], [414, -wedge],
    [133, slant], [423, -slant],
    [211, sextupole + h * tan * xxInX],
    [233, -sextupole + h * tan * yyInX],
    [413, -sextupole + h * tan * xyInY],
  ); // prettier-ignore
}

/** TWISS keeps only the linear part of a DIPEDGE. */
export function dipoleEdge({ h, e1, hgap, fint, tilt }: DipoleEdge, { beam }: MapSettings): ElementMap | undefined {
  if (h === 0 || (e1 === 0 && hgap * fint === 0)) return undefined;
  return new TaylorMap(faceMatrix(beam.bv * h, beam.bv * e1, hgap * fint)).tilted(tilt).asElementMap(0, false);
}
