// The changes of axes into a displaced element and out of it. TWISS takes both to first order in the orbit.
import type { BeamlineElement, Misalignment } from "../input/elements";
import type { ReferenceParticle } from "../input/twissInput";
import { dot, Frame } from "../maps/frame";
import { matrixOf, transform, type Matrix } from "../maps/matrix";
import type { ElementMap } from "../maps/tracker";
import { followElement } from "./geometry";

export function misalignmentMaps(
  element: BeamlineElement,
  { dx, dy, ds, dtheta, dphi, dpsi }: Misalignment,
  beam: ReferenceParticle,
): { entrance: ElementMap; exit: ElementMap } {
  const [displaced, design] = [Frame.at([dx, dy, ds], dtheta, dphi, dpsi), new Frame()];
  const entrance = into(displaced, beam);
  followElement(displaced, element, beam.bv);
  followElement(design, element, beam.bv);
  return { entrance, exit: outOf(displaced.seenFrom(design), beam) };
}

/** How far the design orbit runs to the frame's plane s = 0, and where and how it crosses it. */
function crossing({ origin, axes: [across, up, along] }: Frame): { distance: number; offset: number[] } {
  const distance = dot(along, origin) / along[2];
  const inPlane = (axis: typeof up): number => distance * axis[2] - dot(axis, origin);
  return { distance, offset: [inPlane(across), across[2], inPlane(up), up[2]] };
}

function into(frame: Frame, { beta, gamma }: ReferenceParticle): ElementMap {
  const [across, up, along] = frame.axes;
  const { distance, offset } = crossing(frame);
  const matrix = matrixOf([12, distance], [34, distance], [56, -distance / (beta * gamma) ** 2]);
  const tip = 1 / along[2];
  const rotation = matrixOf(
    [11, tip * up[1]], [13, -tip * up[0]], [31, -tip * across[1]], [33, tip * across[0]],
    [22, across[0]], [24, across[1]], [26, across[2] / beta],
    [42, up[0]], [44, up[1]], [46, up[2] / beta],
    [51, (tip * along[0]) / beta], [53, (tip * along[1]) / beta],
  ); // prettier-ignore
  transform(rotation, matrix);
  return linearMap(matrix, Float64Array.of(...offset, -distance / beta, 0));
}

function outOf(frame: Frame, { beta, gamma }: ReferenceParticle): ElementMap {
  const [across, up, along] = frame.axes;
  const { distance, offset } = crossing(frame);
  const tip = 1 / along[2];
  const matrix = matrixOf(
    [11, across[0]], [13, up[0]], [31, across[1]], [33, up[1]],
    [22, tip * up[1]], [24, -tip * across[1]], [26, (tip * along[0]) / beta],
    [42, -tip * up[0]], [44, tip * across[0]], [46, (tip * along[1]) / beta],
    [51, across[2] / beta], [53, up[2] / beta],
  ); // prettier-ignore
  transform(matrixOf([12, -distance], [34, -distance], [56, distance / (beta * gamma) ** 2]), matrix);
  const shift = Float64Array.of(...offset.map((value) => -value), distance / beta, 0);
  transform(matrix, shift);
  return linearMap(matrix, shift);
}

function linearMap(matrix: Matrix, shift: Float64Array): ElementMap {
  return (tracker) => {
    const { orbit } = tracker;
    transform(matrix, orbit);
    for (let at = 0; at < 6; at++) orbit[at]! += shift[at]!;
    tracker.changeAxes(matrix);
  };
}
