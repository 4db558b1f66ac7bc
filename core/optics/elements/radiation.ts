// TWISS lets radiation act on the orbit alone: half of an element's loss at its entrance, and half at its exit.
import type { MapSettings } from "../input/twissInput";
import { PT, PX, PY } from "../maps/matrix";
import { inTurn, type ElementMap } from "../maps/tracker";
import { SPEED_OF_LIGHT } from "./cavity";
import type { Part } from "./part";

/** e²/(4πε₀), in GeV·m. */
const CLASSICAL_RADIUS_TIMES_MASS = 1e-16 * 1.602176634e-19 * SPEED_OF_LIGHT ** 2;

/** The integral of the squared curvature of a particle's path through the element, in 1/m. */
export type Bending = (orbit: Float64Array) => number;

/** Takes half of the energy that this bending radiates. */
export type Radiate = (orbit: Float64Array, bending: number) => void;

/** In GeV. */
function massOf({ beam, deltap }: MapSettings): number {
  return (beam.pc * (1 + deltap)) / (beam.beta * beam.gamma);
}

/** In m. */
export function classicalRadius(settings: MapSettings): number {
  return (CLASSICAL_RADIUS_TIMES_MASS * settings.beam.charge ** 2) / massOf(settings);
}

export function radiationOf(settings: MapSettings): Radiate | undefined {
  const { beam } = settings;
  if (!beam.radiates) return undefined;
  const mass = massOf(settings);
  const scale = (classicalRadius(settings) * beam.gamma ** 3) / 3;
  // The speed is that of the beam without `deltap`.
  const inverseBeta = Math.hypot(1, mass / beam.pc);
  return (orbit, bending) => {
    const loss = scale * bending;
    const energy = inverseBeta + orbit[PT]!;
    const speedSquared = 1 - (mass / beam.pc / energy) ** 2;
    const damping = Math.sqrt(1 - (loss * (2 - loss)) / speedSquared);
    orbit[PX]! *= damping;
    orbit[PY]! *= damping;
    orbit[PT]! -= loss * energy;
  };
}

export function withRadiation(
  map: ElementMap | undefined,
  settings: MapSettings,
  { hasExit }: Part,
  atEntrance: Bending,
  atExit = atEntrance,
): ElementMap | undefined {
  const radiate = radiationOf(settings);
  if (!radiate) return map;
  const loss =
    (bending: Bending): ElementMap =>
    ({ orbit, staysOnAxis }) =>
      staysOnAxis ? undefined : radiate(orbit, bending(orbit));
  return inTurn(loss(atEntrance), map, hasExit ? loss(atExit) : undefined);
}
