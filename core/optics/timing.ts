import type { BeamlineMaps, Pausable } from "./beamlineMaps";
import { SPEED_OF_LIGHT } from "./elements/cavity";
import type { TwissInput } from "./input/twissInput";
import { Tracker, type Timing } from "./maps/tracker";
import { closedDispersion, timeGain } from "./periodic";

/** Off momentum, a turn takes another time. The cavities with a harmonic number follow it, and so does T. */
export function* timingOf(input: TwissInput, maps: BeamlineMaps): Pausable<Timing> {
  const { beam, deltap, circumference, isPeriodic } = input;
  const onMomentum = (1e-6 * beam.beta * SPEED_OF_LIGHT) / circumference;
  let timing: Timing = { shiftPerMetre: 0, revolutionFrequency: onMomentum };
  if (deltap === 0) return timing;
  // The cavities are in the matrix from which their frequency follows, so with them it takes a second round.
  const hasHarmonics = maps.elements.some((each) => each.kind === "cavity" && each.volt !== 0 && each.harmon > 0);
  for (let round = hasHarmonics ? 2 : 1; round > 0; round--) {
    const tracker = new Tracker(timing);
    tracker.staysOnAxis = true;
    yield* maps.track(tracker);
    const dispersion = isPeriodic ? closedDispersion(tracker.matrix) : [0, 0, 0, 0, 0, 1];
    const delay = (-timeGain(tracker.matrix, dispersion) * deltap) / circumference;
    timing = {
      shiftPerMetre: delay * maps.settings.beam.beta,
      revolutionFrequency: onMomentum / (1 + delay * beam.beta ** 2),
    };
  }
  return timing;
}
