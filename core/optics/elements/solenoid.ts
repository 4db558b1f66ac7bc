import type { Solenoid } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { matrixOf, PX, PY, T, X, Y } from "../maps/matrix";
import { expandedAboutAxis, expandedAboutOrbit, longitudinalMomentum, type Motion } from "../maps/series";
import { roll, TaylorMap } from "../maps/taylorMap";
import { inTurn, type ElementMap } from "../maps/tracker";
import { drift } from "./drift";
import type { Part } from "./part";
import { withRadiation, type Bending } from "./radiation";

/** TWISS takes a smaller `xtilt` for none. */
const LEAST_TILT = 1e-5;

export function solenoid(magnet: Solenoid, settings: MapSettings, { length }: Part): ElementMap | undefined {
  const { beam, deltap, makesSymplectic } = settings;
  const whole = { length, hasExit: true };
  const halfStrength = (beam.bv * magnet.ks) / 2;
  if (length === 0) {
    const angle = (beam.bv * magnet.ksi) / 2 / (1 + deltap);
    const lens = new TaylorMap(matrixOf([21, -halfStrength * angle], [43, -halfStrength * angle]));
    const map = lens.followedBy(roll(angle)).asElementMap(0, false);
    return withRadiation(map, settings, whole, bendingOf(halfStrength, magnet.lrad));
  }

  const k = halfStrength / (1 + deltap);
  let map = k === 0 ? drift(length, settings) : bodyOf(k, length, settings);
  if (Math.abs(magnet.xtilt) > LEAST_TILT) {
    const slope = Math.sin(magnet.xtilt);
    const slanted = (px: number, distance: number): ElementMap => {
      const r16 = (-px * distance) / beam.beta;
      const shift = Float64Array.of(px * distance, px, 0, 0, (r16 * px) / 2, 0);
      const change = new TaylorMap(matrixOf([16, r16], [52, r16]), shift).asElementMap(0, makesSymplectic);
      return (tracker) => (tracker.staysOnAxis ? undefined : change(tracker));
    };
    map = inTurn(slanted(-slope, magnet.tiltStart), map, slanted(slope, magnet.tiltStart + length));
  }
  return withRadiation(map, settings, whole, bendingOf(k, length));
}

function bodyOf(k: number, length: number, { beam: { beta }, isExact, makesSymplectic }: MapSettings): ElementMap {
  // The particle follows a helix, which turns by twice the angle by which the planes do.
  const helix: Motion = ({ x, px, y, py, t, pt }) => {
    const energy = pt.plus(1 / beta);
    const [kineticX, kineticY] = [px.plus(y.times(k)), py.minus(x.times(k))];
    const path = longitudinalMomentum(energy, kineticX, kineticY, beta).inverse().times(length);
    const [c, s] = [path.times(k).cos(), path.times(k).sin()];
    const sine = s.times(1 / k);
    const moveX = sine.times(c.times(kineticX).plus(s.times(kineticY)));
    const moveY = sine.times(c.times(kineticY).minus(s.times(kineticX)));
    return {
      x: x.plus(moveX),
      px: px.plus(moveY.times(k)),
      y: y.plus(moveY),
      py: py.minus(moveX.times(k)),
      t: t.minus(energy.times(path)).plus(length / beta),
    };
  };
  if (!isExact) return expandedAboutAxis(helix).asElementMap(length, makesSymplectic);
  const exact = expandedAboutOrbit(helix);
  return (tracker) => {
    exact(tracker);
    tracker.orbit[T]! += length * tracker.timing.shiftPerMetre;
  };
}

function bendingOf(k: number, length: number): Bending {
  return (orbit) => k * k * length * ((k * orbit[X]! - orbit[PY]!) ** 2 + (k * orbit[Y]! + orbit[PX]!) ** 2);
}
