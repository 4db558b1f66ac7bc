import { inStretches, type Pausable } from "./beamlineMaps";
import type { BeamlineElement } from "./input/elements";
import type { TwissInput } from "./input/twissInput";
import { conjugate, isZero, times } from "./maps/blocks";
import { OpticsPoint, type BeamlineOptics } from "./opticsColumns";
import type { OpticsState } from "./opticsState";

/** TWISS makes a step in these even where they do nothing. */
const ALWAYS_A_STEP = new Set<BeamlineElement["kind"]>(["multipole", "kicker", "beambeam"]);

/**
 * MAD-X's estimate of how close coupling lets the tunes come, from the mean of the driving term f1001 round the ring.
 * `split` is the difference of the two phase advances in a turn, each folded into 0 to π.
 */
export function* closestTunes(
  optics: BeamlineOptics,
  split: number,
  { circumference, centre }: TwissInput,
): Pausable<{ dqmin: number; dqmin_phase: number }> {
  const { elements, rows } = optics.maps;
  const point = new OpticsPoint(optics.timing);
  let [real, imaginary, s, covered] = [0, 0, 0, 0];
  yield* inStretches(rows.length, (from, to) => {
    for (let row = from; row < to; s += elements[row++]!.length) {
      const { entrance, body } = rows[row]!;
      if (s === covered || !(entrance ?? body ?? ALWAYS_A_STEP.has(elements[row]!.kind))) continue;
      if (entrance) optics.enter(point, row);
      else if (centre) optics.moveInside(point, row, elements[row]!.length / 2);
      else point.readFrom(optics.exits, row);
      const { state } = point;
      if (isZero(state.coupling)) continue;
      const [re, im] = drivingTerm(state);
      const weight = (s - covered) / (1 + 4 * (re * re + im * im));
      const phase = 2 * Math.PI * (state.mux - state.muy) + (split * s) / circumference;
      real += weight * (re * Math.cos(phase) - im * Math.sin(phase));
      imaginary += weight * (re * Math.sin(phase) + im * Math.cos(phase));
      covered = s;
    }
  });
  const dqmin = ((2 / Math.PI) * Math.abs(split) * Math.hypot(real, imaginary)) / covered;
  return { dqmin: dqmin || 0, dqmin_phase: Math.atan2(imaginary, real) };
}

/** f1001, from the coupling matrix in normalised coordinates. */
function drivingTerm({ betx, alfx, bety, alfy, coupling }: OpticsState): [real: number, imaginary: number] {
  const [x, y] = [Math.sqrt(betx), Math.sqrt(bety)];
  const c = times([1 / x, 0, alfx / x, x], times(conjugate(coupling), [y, 0, -alfy / y, 1 / y]));

  return [(c[1] - c[2]) / 4, (c[0] + c[3]) / 4];
}
