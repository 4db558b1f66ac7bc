import type { Wire } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { expandedAboutOrbit, Series } from "../maps/series";
import { inTurn, type ElementMap } from "../maps/tracker";
import { SPEED_OF_LIGHT } from "./cavity";
import { drift } from "./drift";
import type { Part } from "./part";

const LEAST_LENGTH = 1e-6;

/** Straight wires beside the beam, as one kick at the centre of a drift. */
export function wire({ wires, movesOrbit }: Wire, settings: MapSettings, { length }: Part): ElementMap | undefined {
  const { beam, deltap } = settings;
  const kicks = wires.map(({ current, xma, yma, ownLength, fieldLength }, index) => {
    // Without a length, TWISS keeps only the matrix of the last wire. All of them move the orbit.
    const weight = Number(length > LEAST_LENGTH || index === wires.length - 1) / (1 + deltap);
    const strength = (-1e-16 * current * SPEED_OF_LIGHT) / beam.pc;
    return expandedAboutOrbit(({ x, px, y, py }) => {
      const offsets = [x.plus(-xma), y.plus(-yma)] as const;
      const squared = offsets[0].squared().plus(offsets[1].squared());
      const toEnd = (along: number): Series =>
        squared
          .times(4)
          .plus(along ** 2)
          .sqrt();
      const reach = toEnd(fieldLength + ownLength).minus(toEnd(fieldLength - ownLength));
      const kick = (offset: Series): Series => {
        const shape = offset.over(squared).times(strength);
        const whole = shape.times(reach);
        // TWISS has second-order terms only for a long wire, and twice as large. Its kick does not follow `deltap`.
        const { second } = shape.times(4 * Math.min(ownLength, fieldLength) * weight);
        return new Series(movesOrbit ? whole.value : 0, whole.times(weight).first, second);
      };
      return { px: px.plus(kick(offsets[0])), py: py.plus(kick(offsets[1])) };
    });
  });
  const half = drift(length / 2, settings);
  return inTurn(half, ...kicks, half);
}
