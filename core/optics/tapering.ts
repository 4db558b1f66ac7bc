import { BeamlineMaps, inStretches, type Pausable } from "./beamlineMaps";
import { closedOrbit } from "./closedOrbit";
import { elementMap } from "./elements/elementMap";
import type { TwissInput } from "./input/twissInput";
import { PT } from "./maps/matrix";
import { Tracker } from "./maps/tracker";
import { timingOf } from "./timing";
import { firstOrbit } from "./twiss";

/** The default of TAPER's `iterate`, which TWISS, TAPERING takes too. */
export const TAPERING_ROUNDS = 3;

/**
 * For each row with a magnet, the `ktap` that fits it to the mean momentum that the closed orbit has in it.
 * What a bend radiates depends on its `ktap`, so each takes some `rounds`. Undefined if there is no closed orbit.
 */
export function* taperingOf(given: TwissInput, rounds: number): Pausable<Float64Array | undefined> {
  const input = { ...given, deltap: 0 };
  const maps = yield* BeamlineMaps.of(input);
  const { elements, rows, settings } = maps;
  const timing = yield* timingOf(input, maps);
  const ktaps = new Float64Array(elements.length);
  const trial = new Tracker(timing);

  const track = (tracker: Tracker): Pausable<void> =>
    inStretches(rows.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const [element, { entrance, body, exit }] = [elements[row]!, rows[row]!];
        entrance?.(tracker);
        if ("ktap" in element) {
          const pt = tracker.orbit[PT]!;
          let ktap = pt / settings.beam.beta;
          for (let round = element.kind === "bend" ? rounds : Math.min(rounds, 1); round > 0; round--) {
            trial.orbit.set(tracker.orbit);
            trial.restart();
            elementMap({ ...element, ktap }, settings)?.(trial);
            ktap = (pt + trial.orbit[PT]!) / (2 * settings.beam.beta);
          }
          ktaps[row] = ktap;
          elementMap({ ...element, ktap }, settings)?.(tracker);
        } else body?.(tracker);
        exit?.(tracker);
        tracker.checkOrbit();
      }
    });
  return (yield* closedOrbit(track, timing, firstOrbit(input), input.orbitTolerance)) && ktaps;
}
