import type { BeamBeam } from "../input/elements";
import type { MapSettings } from "../input/twissInput";
import { multiple, product, sum, type Complex } from "../maps/complexSeries";
import { faddeeva } from "../maps/faddeeva";
import { expandedAboutOrbit, type Series } from "../maps/series";
import type { ElementMap } from "../maps/tracker";
import { classicalRadius } from "./radiation";

/** TWISS takes a bunch for round if its variances differ by less than this share of their sum. */
const ROUND = 1e-3;
/** Below this r²/2σ², the closed form of the round bunch's field loses digits. */
const NEAR_CENTRE = 1e-3;

/** The field of another bunch, which is Gaussian. */
export function beamBeam(lens: BeamBeam, settings: MapSettings): ElementMap | undefined {
  const { sigx, sigy, xma, yma } = lens;
  const strength = strengthOf(lens, settings);
  if (strength === 0) return undefined;
  const isRound = Math.abs(sigx ** 2 - sigy ** 2) <= ROUND * (sigx ** 2 + sigy ** 2);
  const fieldAt = (x: Series, y: Series): Series[] => {
    if (isRound) return roundField(x, y, sigx);
    return sigx > sigy ? flatField(x, y, sigx, sigy) : flatField(y, x, sigy, sigx).reverse();
  };
  return expandedAboutOrbit(({ x, px, y, py }) => {
    const [kickX, kickY] = fieldAt(x.plus(-xma), y.plus(-yma)).map((field) =>
      field.plus(lens.movesOrbit ? 0 : -field.value).times(strength),
    );
    return { px: px.plus(kickX!), py: py.plus(kickY!) };
  });
}

function strengthOf({ totalCharge, direction, isUltrarelativistic }: BeamBeam, settings: MapSettings): number {
  const { beta, gamma, charge } = settings.beam;
  const strength = (2 * classicalRadius(settings) * totalCharge) / gamma;
  if (isUltrarelativistic) return strength;
  // The magnetic force adds to the electric one of a bunch that comes the other way, but that one passes in half the time.
  const passing = direction < 0 ? 2 * beta : beta;
  return (strength * (1 - direction * beta * beta)) / (beta * charge * passing);
}

/** Far away, both fields are 1/r. */
function roundField(x: Series, y: Series, sigma: number): Series[] {
  const scale = 1 / (2 * sigma * sigma);
  const u = x.squared().plus(y.squared()).times(scale);
  const v = u.value;
  const inside =
    v < NEAR_CENTRE
      ? u.through(1 - v / 2 + v ** 2 / 6 - v ** 3 / 24, -1 / 2 + v / 3 - v ** 2 / 8, 1 / 3 - v / 4 + v ** 2 / 10)
      : u.through(-Math.expm1(-v), Math.exp(-v), -Math.exp(-v)).over(u);
  return [x.times(inside).times(scale), y.times(inside).times(scale)];
}

/** Bassetti and Erskine's formula, for a bunch that is wider than high. It holds above the plane; below, the field is mirrored. */
function flatField(x: Series, signedY: Series, wide: number, narrow: number): Series[] {
  const side = signedY.value < 0 ? -1 : 1;
  const y = signedY.times(side);
  const scale = 1 / Math.sqrt(2 * (wide * wide - narrow * narrow));
  const exponent = x
    .times(1 / wide)
    .squared()
    .plus(y.times(1 / narrow).squared());
  const density = Math.exp(-exponent.value / 2);
  const gauss = exponent.through(density, -density / 2, density / 4);
  const outer = errorFunction([x.times(scale), y.times(scale)]);
  const inner = errorFunction([x.times((scale * narrow) / wide), y.times((scale * wide) / narrow)]);
  const part = (at: 0 | 1): Series => outer[at].minus(gauss.times(inner[at])).times(scale * Math.sqrt(Math.PI));
  return [part(1), part(0).times(side)];
}

/** Its derivatives follow from w′ = 2i/√π − 2z·w. */
function errorFunction(z: Complex): Complex {
  const [x, y] = [z[0].value, z[1].value];
  const [re, im] = faddeeva(x, y);
  const [slopeRe, slopeIm] = [-2 * (x * re - y * im), 2 / Math.sqrt(Math.PI) - 2 * (x * im + y * re)];
  const step: Complex = [z[0].plus(-x), z[1].plus(-y)];
  const second = multiple(product(step, step), -re - x * slopeRe + y * slopeIm, -im - x * slopeIm - y * slopeRe);
  const change = sum(multiple(step, slopeRe, slopeIm), second);
  return [change[0].plus(re), change[1].plus(im)];
}
