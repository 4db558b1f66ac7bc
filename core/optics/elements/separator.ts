import type { Separator } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { expandedAboutAxis, longitudinalMomentum, type Motion } from "../maps/series";
import type { ElementMap } from "../maps/tracker";
import { drift } from "./drift";
import type { Part } from "./part";

/** The motion in a uniform electric field, which is vertical before the tilt. */
export function separator(element: Separator, settings: MapSettings, { length }: Part): ElementMap | undefined {
  const { ex, ey } = element;
  const { beta, pc, charge } = settings.beam;
  const force = (1e-3 * charge * Math.hypot(ex, ey)) / (pc * (1 + settings.deltap));
  const withoutField = drift(length, { ...settings, isExact: false });
  if (force === 0 || !withoutField) return withoutField;

  const motion: Motion = ({ x, px, y, py, t, pt }) => {
    const energy = pt.plus(1 / beta).plus(y.times(force));
    const path = longitudinalMomentum(energy, px, py, beta).inverse().times(length);
    const rapidity = force * path.value;
    const [sinh, cosh] = [Math.sinh(rapidity), Math.cosh(rapidity)];
    const sine = path.through(sinh / force, cosh, force * sinh);
    const rise = path.through((2 * Math.sinh(rapidity / 2) ** 2) / force, sinh, force * cosh);
    const climb = energy.times(rise).plus(py.times(sine));
    const delay = energy.times(sine).plus(py.times(rise));
    return {
      x: x.plus(px.times(path)),
      y: y.plus(climb),
      py: py.plus(delay.times(force)),
      t: t.minus(delay).plus(delay.value),
    };
  };
  const map = expandedAboutAxis(motion).tilted(fieldTilt(element)).asElementMap(length, settings.makesSymplectic);
  return (tracker) => (tracker.staysOnAxis ? withoutField : map)(tracker);
}

/** From the vertical. TWISS takes no notice of the sign of `ey`, unless there is an `ex` too. */
export function fieldTilt({ ex, ey, tilt }: Separator): number {
  return ex === 0 ? tilt : tilt - Math.atan2(ex, ey);
}
