import type { Rotation, Translation } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { expandedAboutOrbit, longitudinalMomentum, type Coordinates } from "../maps/series";
import { roll } from "../maps/taylorMap";
import type { ElementMap } from "../maps/tracker";
import { straightFlight } from "./drift";

export function rotation({ kind, angle }: Rotation, { beam: { bv, beta } }: MapSettings): ElementMap | undefined {
  if (angle === 0) return undefined;
  if (kind === "srotation") return roll(angle).asElementMap(0, false);
  if (kind === "yrotation") return expandedAboutOrbit((before) => yaw(before, bv * angle, beta));
  return expandedAboutOrbit((before) => swapPlanes(yaw(swapPlanes(before), -bv * angle, beta)));
}

/** Turns the axes about y. The particle flies on to the new plane s = 0. */
function yaw({ x, px, y, py, t, pt }: Coordinates, angle: number, beta: number): Coordinates {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const energy = pt.plus(1 / beta);
  const pz = longitudinalMomentum(energy, px, py, beta);
  const scale = x.over(px.times(s).plus(pz.times(c)));
  return {
    x: scale.times(pz),
    px: px.times(c).minus(pz.times(s)),
    y: y.minus(scale.times(py).times(s)),
    py,
    t: t.plus(scale.times(energy).times(s)),
    pt,
  };
}

function swapPlanes({ x, px, y, py, t, pt }: Coordinates): Coordinates {
  return { x: y, px: py, y: x, py: px, t, pt };
}

export function translation({ dx, dy, ds }: Translation, { beam }: MapSettings): ElementMap {
  return expandedAboutOrbit((before) => {
    const after = ds === 0 ? before : straightFlight(before, ds, beam.beta);
    return { ...after, x: after.x.plus(-dx), y: after.y.plus(-dy) };
  });
}
