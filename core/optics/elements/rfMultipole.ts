import type { RfMultipole } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { multiple, product, sum, type Complex } from "../maps/complexSeries";
import { expandedAboutOrbit, type Motion, type Series } from "../maps/series";
import type { ElementMap } from "../maps/tracker";
import { waveNumber } from "./cavity";

/** A thin multipole whose strengths swing in time. Since they depend on T, it also changes the energy. */
export function rfMultipole(lens: RfMultipole, { beam: { bv, pc }, deltap }: MapSettings): ElementMap {
  const { knl, ksl, pnl, psl, tilt, fieldErrors } = lens;
  const [k, scale] = [waveNumber(lens.freq), bv / (1 + deltap)];
  const orders = Math.max(knl.length, ksl.length, fieldErrors?.normal.length ?? 0, fieldErrors?.skew.length ?? 0);
  // A beam that goes the other way round sees x, py and T with the other sign.
  const motion: Motion = ({ x, px, y, py, t, pt }) => {
    const phase = (turns = 0): Series => t.times(-k * bv).plus(2 * Math.PI * turns);
    const place: Complex = [x.times(bv), y];
    const zero = x.times(0);
    // The field, and the rate at which its potential changes with time.
    let field: Complex = [zero, zero];
    let rate: Complex = [zero, zero];
    for (let order = orders - 1; order >= 0; order--) {
      const [normal, skew] = [knl[order] ?? 0, ksl[order] ?? 0];
      const [normalPhase, skewPhase] = [phase(pnl[order]), phase(psl[order])];
      const turn = -(order + 1) * tilt;
      const turned = (strength: Complex): Complex => multiple(strength, scale * Math.cos(turn), scale * Math.sin(turn));
      const now = turned([
        normalPhase
          .cos()
          .times(normal)
          .plus(fieldErrors?.normal[order] ?? 0),
        skewPhase
          .cos()
          .times(skew)
          .plus(fieldErrors?.skew[order] ?? 0),
      ]);
      const step: Complex = [place[0].times(1 / (order + 1)), place[1].times(1 / (order + 1))];
      field = sum(product(field, step), now);
      rate = product(sum(rate, turned([normalPhase.sin().times(normal), skewPhase.sin().times(skew)])), step);
    }
    const gain = phase(lens.lag)
      .sin()
      .times((scale * 1e-3 * lens.volt) / pc);
    return { px: px.minus(field[0]), py: py.plus(field[1].times(bv)), pt: pt.plus(gain).minus(rate[0].times(k)) };
  };
  return expandedAboutOrbit(motion);
}
