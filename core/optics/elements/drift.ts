import type { MapSettings } from "../input/twissInput";
import { T } from "../maps/matrix";
import { expandedAboutOrbit, longitudinalMomentum, type Coordinates } from "../maps/series";
import type { ElementMap } from "../maps/tracker";

export function drift(length: number, { beam: { beta, gamma }, isExact }: MapSettings): ElementMap | undefined {
  if (length === 0) return undefined;
  const slip = 1 / (beta * gamma) ** 2;
  if (!isExact) return (tracker) => tracker.drift(length, beta, slip);
  const flight = expandedAboutOrbit((before) => straightFlight(before, length, beta));
  return (tracker) => {
    flight(tracker);
    tracker.orbit[T]! += length * (1 / beta + tracker.timing.shiftPerMetre);
  };
}

/** T loses the whole time of flight, that of the reference particle too. */
export function straightFlight({ x, px, y, py, t, pt }: Coordinates, length: number, beta: number): Coordinates {
  const energy = pt.plus(1 / beta);
  const pz = longitudinalMomentum(energy, px, py, beta).times(1 / length);
  return { x: x.plus(px.over(pz)), px, y: y.plus(py.over(pz)), py, t: t.minus(energy.over(pz)), pt };
}
