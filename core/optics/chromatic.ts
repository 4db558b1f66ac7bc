// What TWISS, CHROM adds: the W functions, the second-order dispersion and the radiation integrals.
import { inStretches, type Pausable } from "./beamlineMaps";
import { periodicPlane, planeAfter, type ChromaticPlane } from "./chromaticPlane";
import { elementMap } from "./elements/elementMap";
import type { BeamlineElement } from "./input/elements";
import { CHROMATIC, ORBIT, type ChromaticColumn, type TwissInput } from "./input/twissInput";
import { blockOf, determinant, scaled } from "./maps/blocks";
import { fixedPoint, PT, PX, transform, X, type Matrix } from "./maps/matrix";
import { Tracker, type ElementMap, type Timing } from "./maps/tracker";
import { dispersionAt, newColumns, type BeamlineOptics } from "./opticsColumns";
import { closedDispersion } from "./periodic";
import { addRadiationIntegrals, INTEGRALS, type RadiationIntegrals } from "./radiationIntegrals";
import type { Turn } from "./closedOrbit";

export interface ChromaticOptics {
  /** At the exits, or under `centre` at the centres. */
  columns: Record<ChromaticColumn, Float64Array>;
  integrals: RadiationIntegrals;
}

const TURN = 2 * Math.PI;

/** The chromatic functions at one place. The tracker's direction is the dispersion. */
class ChromaticPoint {
  readonly tracker: Tracker;

  constructor(
    timing: Timing,
    orbit: ArrayLike<number>,
    dispersion: ArrayLike<number>,
    public planes: [ChromaticPlane, ChromaticPlane],
    readonly secondDispersion: Float64Array,
  ) {
    this.tracker = new Tracker(timing, orbit);
    this.tracker.follow(dispersion);
  }

  copy(): ChromaticPoint {
    const { timing, orbit, direction } = this.tracker;
    return new ChromaticPoint(timing, orbit, direction, this.planes, this.secondDispersion.slice());
  }

  /** `derivative` takes the place of the map's own. */
  pass(map: ElementMap | undefined, derivative?: Matrix): void {
    if (!map) return;
    const { tracker, secondDispersion } = this;
    source.set(tracker.direction);
    tracker.restart();
    map(tracker);
    tracker.direction[PT] = 1;
    const [m, dm] = [tracker.matrix, derivative ?? tracker.derivative];
    transform(dm, source);
    transform(m, secondDispersion);
    for (let at = 0; at < 6; at++) secondDispersion[at]! += source[at]! / 2;
    const scale = 1 / Math.sqrt(determinant([m[28]!, m[29]!, m[34]!, m[35]!]));
    const after = (plane: 0 | 1): ChromaticPlane =>
      planeAfter(this.planes[plane], scaled(blockOf(m, plane, plane), scale), scaled(blockOf(dm, plane, plane), scale));
    this.planes = [after(0), after(1)];
  }

  writeTo(columns: ChromaticOptics["columns"], row: number): void {
    const [x, y] = this.planes;
    const values = [x.w, x.phi / TURN, x.dmu / TURN, y.w, y.phi / TURN, y.dmu / TURN, ...this.secondDispersion];
    CHROMATIC.forEach((name, at) => (columns[name][row] = values[at]!));
  }
}

const source = new Float64Array(6);

export function* chromaticOptics(input: TwissInput, optics: BeamlineOptics, turn: Turn): Pausable<ChromaticOptics> {
  const { elements, rows, settings } = optics.maps;
  const point = yield* startOf(input, optics, turn);
  const columns = newColumns(CHROMATIC, rows.length);
  const integrals = Object.fromEntries(INTEGRALS.map((name) => [name, 0])) as RadiationIntegrals;
  const addIntegrals = (element: BeamlineElement): void => {
    const [{ beta, alpha }, { direction }, speed] = [point.planes[0], point.tracker, settings.beam.beta];
    addRadiationIntegrals(integrals, element, { beta, alpha, d: speed * direction[X]!, dp: speed * direction[PX]! });
  };

  // At each end of a misaligned element, MAD-X once more adds the element's radiation integrals, and the
  // second-order terms of the last map that it made. So do we, since it is MAD-X's numbers that users compare.
  const last = new Tracker(optics.timing);
  const lastOrbit = new Float64Array(6);
  let lastMap: ElementMap | undefined;
  const changeAxes = (element: BeamlineElement, change: ElementMap | undefined): void => {
    if (!change) return;
    addIntegrals(element);
    last.orbit.set(lastOrbit);
    last.follow(point.tracker.direction);
    last.restart();
    lastMap?.(last);
    point.pass(change, last.derivative);
  };

  yield* inStretches(rows.length, (from, to) => {
    for (let row = from; row < to; row++) {
      const [element, { entrance, body, exit }] = [elements[row]!, rows[row]!];
      changeAxes(element, entrance);
      if (input.centre) {
        const centre = point.copy();
        centre.pass(elementMap(element, settings, element.length / 2));
        centre.writeTo(columns, row);
      }
      lastMap = body;
      lastOrbit.set(point.tracker.orbit);
      addIntegrals(element);
      point.pass(body);
      changeAxes(element, exit);
      if (!input.centre) point.writeTo(columns, row);
    }
  });
  return { columns, integrals };
}

export function givenPlanes({ initial }: TwissInput, { start }: BeamlineOptics): [ChromaticPlane, ChromaticPlane] {
  const plane = (name: "x" | "y"): ChromaticPlane => ({
    beta: start[`bet${name}`][0]!,
    alpha: start[`alf${name}`][0]!,
    w: initial[`w${name}`] ?? 0,
    phi: TURN * (initial[`phi${name}`] ?? 0),
    dmu: TURN * (initial[`dmu${name}`] ?? 0),
  });
  return [plane("x"), plane("y")];
}

function* startOf(input: TwissInput, optics: BeamlineOptics, turn: Turn): Pausable<ChromaticPoint> {
  const { start, timing } = optics;
  const [x, y] = givenPlanes(input, optics);
  const dispersion = dispersionAt(start, 0);
  if (!input.isPeriodic) {
    const { ddx = 0, ddpx = 0, ddy = 0, ddpy = 0 } = input.initial;
    // Here MAD-X starts from the orbit that TWISS names, whatever COGUESS or USEORBIT say.
    const given = ORBIT.map((name) => input.initial[name] ?? 0);
    return new ChromaticPoint(timing, given, dispersion, [x, y], Float64Array.of(ddx, ddpx, ddy, ddpy, 0, 0));
  }
  const closed = closedDispersion(turn.matrix);
  const derivative = yield* turnDerivative(optics, turn, closed);
  const plane = (given: ChromaticPlane, at: 0 | 1): ChromaticPlane =>
    periodicPlane(given, blockOf(turn.matrix, at, at), blockOf(derivative, at, at));
  const drive = closed.map((value) => value / 2);
  transform(derivative, drive);
  const second = fixedPoint(turn.matrix, drive, 4) ?? new Float64Array(6);
  const orbit = ORBIT.map((name) => start[name][0]!);
  return new ChromaticPoint(timing, orbit, dispersion, [plane(x, 0), plane(y, 1)], second);
}

/** How the one-turn matrix changes as the orbit moves along `direction`. */
export function* turnDerivative(optics: BeamlineOptics, turn: Turn, direction: Float64Array): Pausable<Matrix> {
  const tracker = new Tracker(optics.timing, turn.start);
  tracker.follow(direction);
  yield* optics.maps.track(tracker);
  return tracker.derivative;
}
