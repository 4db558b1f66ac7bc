import type { CrabCavity } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { PT, PX, PY, T, X, Y } from "../maps/matrix";
import { inTurn, type ElementMap } from "../maps/tracker";
import { waveNumber } from "./cavity";
import { drift } from "./drift";
import type { Part } from "./part";

/** An RF dipole at the centre of a drift. Of its second-order terms, TWISS has only those in T². */
export function crabCavity(cavity: CrabCavity, settings: MapSettings, { length }: Part): ElementMap | undefined {
  const { bv, pc } = settings.beam;
  const [k, scale] = [waveNumber(cavity.freq), bv / (1 + settings.deltap)];
  const [amplitude, error] = [(scale * 1e-3 * cavity.volt) / pc, scale * (cavity.fieldErrors?.normal[0] ?? 0)];
  const [c, s] = [Math.cos(cavity.tilt), bv * Math.sin(cavity.tilt)];
  const deflect: ElementMap = (tracker) => {
    const { orbit, direction, stepDerivative } = tracker;
    const phase = 2 * Math.PI * cavity.lag - bv * k * orbit[T]!;
    const [kick, slope] = [amplitude * Math.sin(phase) - error, -bv * k * amplitude * Math.cos(phase)];
    const offset = c * orbit[X]! + s * orbit[Y]!;
    orbit[PX]! += c * kick;
    orbit[PY]! += s * kick;
    orbit[PT]! += offset * slope;
    const step = tracker.beginStep();
    step[6 * PX + T] = step[6 * PT + X] = c * slope;
    step[6 * PY + T] = step[6 * PT + Y] = s * slope;
    step[6 * PT + T] = -k * k * offset * kick;
    stepDerivative[6 * PX + T] = -k * k * c * kick * direction[T]!;
    stepDerivative[6 * PY + T] = -k * k * s * kick * direction[T]!;
    // TWISS has the term in k even where the cavity is off.
    stepDerivative[6 * PT + T] = -(k + k * k * offset * slope) * direction[T]!;
    tracker.endStep();
  };
  const half = drift(length / 2, settings);
  return inTurn(half, deflect, half);
}
