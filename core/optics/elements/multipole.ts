import type { Multipole } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { PT, PX, PY, T, X, Y } from "../maps/matrix";
import type { ElementMap } from "../maps/tracker";
import { radiationOf } from "./radiation";
import { ThinField } from "./thinField";

/** The design orbit follows the dipole component, so only its error kicks. The rest of it makes dispersion. */
export function multipole(lens: Multipole, settings: MapSettings): ElementMap | undefined {
  const { knl, ksl, angle, tilt, lrad, fieldErrors } = lens;
  const { beam, deltap } = settings;
  const [scale, taper] = [beam.bv / (1 + deltap), 1 + lens.ktap];
  const [normalErrors, skewErrors] = [fieldErrors?.normal ?? [], fieldErrors?.skew ?? []];
  const field = new ThinField();
  for (let order = Math.max(knl.length, ksl.length, normalErrors.length, skewErrors.length) - 1; order > 0; order--) {
    const normal = taper * (knl[order] ?? 0) + (normalErrors[order] ?? 0);
    field.add(order, scale * normal, scale * (taper * (ksl[order] ?? 0) + (skewErrors[order] ?? 0)), tilt);
  }

  const [k0l, k0sl] = [taper * (knl[0] ?? 0), taper * (ksl[0] ?? 0)];
  const [normalError, skewError] = [(normalErrors[0] ?? 0) + (angle === 0 ? 0 : k0l - angle), skewErrors[0] ?? 0];
  const turn = (k0l === 0 && k0sl === 0 ? 0 : Math.atan2(k0sl, k0l)) - tilt;
  // In a tilted lens, TWISS keeps only the size of the error and of the angle, and points them as the dipole field.
  const alongField = (size: number): [number, number] => [size * Math.cos(turn), size * Math.sin(turn)];
  const [bendX, bendY] = tilt === 0 ? [scale * k0l, scale * k0sl] : alongField(scale * Math.hypot(k0l, k0sl));
  if (tilt === 0) field.add(0, scale * normalError, scale * skewError, 0);
  else field.add(0, ...alongField(scale * Math.hypot(normalError, skewError)), 0);
  if (field.isZero && bendX === 0 && bendY === 0) return undefined;

  let [angleX, angleY] = [(1 + deltap) * bendX, (1 + deltap) * bendY];
  if (angle !== 0) [angleX, angleY] = tilt === 0 ? [angle, 0] : alongField(beam.bv * angle);
  const spread = lrad > 0 && settings.thinBendsFocus ? 1 / lrad : 0;
  const [focusX, focusY] = [angleX * bendX * spread, angleY * bendY * spread];
  const radiate = lrad === 0 ? undefined : radiationOf(settings);
  const { beta } = beam;

  return (tracker) => {
    const { orbit, step } = tracker;
    let bending = 0;
    if (radiate) {
      field.evaluate(orbit, 0);
      bending = ((field.real + bendX) ** 2 + (field.imaginary + bendY) ** 2) / lrad;
      radiate(orbit, bending);
    }
    field.beginKick(tracker);
    const momentum = deltap + orbit[PT]! / beta;
    orbit[PX]! += bendX * momentum - focusX * orbit[X]!;
    orbit[PY]! -= bendY * momentum + focusY * orbit[Y]!;
    // The sign of the vertical term is that of TWISS, whose matrix has the other one.
    orbit[T]! -= (bendX * orbit[X]! + bendY * orbit[Y]!) / beta;
    step[6 * PX + X]! -= focusX;
    step[6 * PY + Y]! -= focusY;
    step[6 * PX + PT] = bendX / beta;
    step[6 * PY + PT] = -bendY / beta;
    step[6 * T + X] = -bendX / beta;
    step[6 * T + Y] = bendY / beta;
    radiate?.(orbit, bending);
    tracker.endStep();
  };
}
