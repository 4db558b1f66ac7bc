import type { Cavity } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { matrixOf, PT, T } from "../maps/matrix";
import { TaylorMap } from "../maps/taylorMap";
import type { ElementMap, Tracker } from "../maps/tracker";
import { drift } from "./drift";
import type { Part } from "./part";

export const SPEED_OF_LIGHT = 299_792_458;

/** In rad/m, of a frequency in MHz. */
export function waveNumber(frequency: number): number {
  return (2 * Math.PI * 1e6 * frequency) / SPEED_OF_LIGHT;
}

/** The whole gain of energy is at the centre, with the phase that the particle has at the entrance. */
export function cavity(element: Cavity, settings: MapSettings, part: Part): ElementMap | undefined {
  const { length, volt, freq, harmon, lag } = element;
  if (volt === 0 || part.length < length / 2) return drift(part.length, settings);
  const { beam, deltap } = settings;
  const gain = (1e-3 * volt) / (beam.pc * (1 + deltap));
  const turns = beam.bv < 0 ? 0.5 - lag - element.lagtap : lag + element.lagtap;
  const [before, after] = [drift(length / 2, settings), drift(part.length - length / 2, settings)];
  const hasFringe = element.hasFringe && length !== 0;

  /** The radial field at an end: `side` is 1 at the entrance and -1 at the exit. */
  const passFringe = (tracker: Tracker, k: number, side: number): void => {
    const phase = 2 * Math.PI * lag - k * (tracker.orbit[T]! + (side * length) / (2 * beam.beta));
    const gradient = (side * gain) / length;
    const [focus, slope] = [(-gradient * Math.sin(phase)) / 2, (gradient * k * Math.cos(phase)) / 4];
    const fringe = new TaylorMap(matrixOf([21, focus], [43, focus])).withTerms([611, slope], [633, slope]);
    fringe.asElementMap(0, settings.makesSymplectic)(tracker);
  };

  return (tracker) => {
    const k = waveNumber(harmon > 0 ? harmon * tracker.timing.revolutionFrequency : freq);
    const phase = 2 * Math.PI * turns - k * tracker.orbit[T]!;
    if (hasFringe) passFringe(tracker, k, 1);
    before?.(tracker);
    tracker.beginStep()[6 * PT + T] = -gain * k * Math.cos(phase);
    tracker.stepDerivative[6 * PT + T] = -gain * k * k * Math.sin(phase) * tracker.direction[T]!;
    tracker.orbit[PT]! += gain * Math.sin(phase);
    tracker.endStep();
    after?.(tracker);
    if (hasFringe && part.hasExit) passFringe(tracker, k, -1);
  };
}
