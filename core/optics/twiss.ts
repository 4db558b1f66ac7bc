import { BeamlineMaps, type Pausable } from "./beamlineMaps";
import { chromaticOptics, givenPlanes, turnDerivative, type ChromaticOptics } from "./chromatic";
import { planeAfter } from "./chromaticPlane";
import { closedOrbit, type Turn } from "./closedOrbit";
import { COUPLING, FUNCTIONS, ORBIT, type TwissInput } from "./input/twissInput";
import { blockOf, trace, ZERO, type Block } from "./maps/blocks";
import { Tracker } from "./maps/tracker";
import { BeamlineOptics, dispersionAt, OpticsPoint, type OpticsColumns } from "./opticsColumns";
import { OpticsState } from "./opticsState";
import { periodicSolution, timeGain, type Instability, type Mode } from "./periodic";
import { timingOf } from "./timing";

export interface Solution {
  optics: BeamlineOptics;
  /** Those of `optics`. */
  exits: OpticsColumns;
  q1: number;
  q2: number;
  length: number;
  /** From the start to the end: for a ring, one turn on the closed orbit. */
  turn: Turn;
  /** Absent for a line with initial conditions. */
  ring: Ring | undefined;
}

export interface Ring {
  compaction: number;
  gammaTransition: number;
  slip: number;
  modes: [Mode, Mode];
}

export interface TwissResult {
  /** One of these two is there. */
  solution?: Solution;
  instability?: Instability;
  /** So close to a resonance that rounding decides the result. */
  isOnResonance: boolean;
}

export interface Chromaticity {
  dq1: number;
  dq2: number;
}

/** The step in `deltap` over which CHROM takes the change of the tunes. */
const CHROM_STEP = 1e-6;

/** One TWISS. Each result is computed when it is first asked for, and kept. */
export class Twiss {
  private maps: BeamlineMaps | undefined;
  private shiftedMaps: BeamlineMaps | undefined;
  private result: TwissResult | undefined;
  private slopes: Chromaticity | undefined;
  private chromaticResult: ChromaticOptics | undefined;
  private centreColumns: OpticsColumns | undefined;

  /** With `earlier`, only the rows whose element is another object get new maps. */
  constructor(
    readonly input: TwissInput,
    earlier?: Twiss,
  ) {
    this.maps = earlier?.maps;
    this.shiftedMaps = earlier?.shiftedMaps;
  }

  /** The orbit, the optics at every exit, and the tunes. */
  *solve(): Pausable<TwissResult> {
    if (!this.result) {
      this.maps = yield* BeamlineMaps.of(this.input, this.maps);
      const result = yield* solve(this.input, this.maps);
      this.result ??= result;
    }
    return this.result;
  }

  /** With respect to PT, as in MAD-X. Undefined, like all that follows, if there is no solution. */
  *chromaticity(): Pausable<Chromaticity | undefined> {
    const { solution } = yield* this.solve();
    if (!solution || this.slopes) return this.slopes;
    if (!this.input.chrom) return (this.slopes = yield* fromSecondOrder(this.input, solution));
    const input = { ...this.input, deltap: this.input.deltap + CHROM_STEP, firstTurn: undefined };
    this.shiftedMaps = yield* BeamlineMaps.of(input, this.shiftedMaps);
    const shifted = (yield* solve(input, this.shiftedMaps)).solution;
    const step = CHROM_STEP * solution.optics.maps.settings.beam.beta;
    return (this.slopes = shifted && {
      dq1: (shifted.q1 - solution.q1) / step,
      dq2: (shifted.q2 - solution.q2) / step,
    });
  }

  *chromatic(): Pausable<ChromaticOptics | undefined> {
    const { solution } = yield* this.solve();
    return solution && (this.chromaticResult ??= yield* chromaticOptics(this.input, solution.optics, solution.turn));
  }

  /** The rows of MAD-X's table: at the exits, or under `centre` at the centres. */
  *columns(): Pausable<OpticsColumns | undefined> {
    const { solution } = yield* this.solve();
    if (!solution || !this.input.centre) return solution?.exits;
    return (this.centreColumns ??= yield* solution.optics.centres());
  }
}

export function firstOrbit({ initial, orbitGuess }: TwissInput): Float64Array {
  return Float64Array.from(ORBIT, (name, at) => initial[name] ?? orbitGuess?.[at] ?? 0);
}

function* solve(input: TwissInput, maps: BeamlineMaps): Pausable<TwissResult> {
  const { initial, isPeriodic } = input;
  const timing = yield* timingOf(input, maps);
  let turn: Turn | undefined;
  if (isPeriodic)
    turn = yield* closedOrbit(
      (each) => maps.track(each),
      timing,
      firstOrbit(input),
      input.orbitTolerance,
      input.firstTurn,
    );
  else {
    const tracker = new Tracker(timing, firstOrbit(input));
    yield* maps.track(tracker);
    if (!tracker.isLost) turn = { start: firstOrbit(input), matrix: tracker.matrix };
  }
  if (!turn) return { instability: isPeriodic ? "no closed orbit" : "beam lost", isOnResonance: false };

  const periodic = isPeriodic ? periodicSolution(turn.matrix) : undefined;
  const state = periodic?.state ?? new OpticsState();
  if (typeof state === "string") return { instability: state, isOnResonance: periodic!.isMarginal };
  for (const name of FUNCTIONS) state[name] = initial[name] || state[name];
  if (COUPLING.some((name) => initial[name]))
    state.coupling = COUPLING.map((name, at) => initial[name] || state.coupling[at]!) as unknown as Block;
  const orbit = turn.start.map((closed, at) => initial[ORBIT[at]!] || closed);

  const optics = yield* BeamlineOptics.from(new OpticsPoint(timing, state, orbit), maps);
  const { exits } = optics;
  const length = maps.elements.reduce((sum, element) => sum + element.length, 0);
  const ring = periodic && ringOf(optics, turn, periodic.modes!);
  const isMixed = periodic?.hasEqualTunes && COUPLING.some((name) => exits[name].some((value) => value !== 0));
  return {
    solution: { optics, exits, q1: state.mux, q2: state.muy, length, turn, ring },
    isOnResonance: Boolean(periodic?.isMarginal || isMixed),
  };
}

function ringOf({ exits, maps }: BeamlineOptics, turn: Turn, modes: Ring["modes"]): Ring {
  const { beta, gamma } = maps.settings.beam;
  // Here TWISS counts only the elements that have a map.
  const length = maps.elements.reduce((sum, each) => sum + (each.kind === "marker" ? 0 : each.length), 0);
  const slip = (-timeGain(turn.matrix, dispersionAt(exits, maps.rows.length - 1)) * beta * beta) / length;
  // Without bends the two terms cancel, up to rounding.
  const compaction = Math.abs(slip * gamma ** 2 + 1) < 1e-12 ? 0 : slip + 1 / gamma ** 2;
  const gammaTransition = compaction && Math.sign(compaction) / Math.sqrt(Math.abs(compaction));
  return { compaction, slip, gammaTransition, modes };
}

/** Without CHROM, TWISS takes the change of each plane's trace, which leaves coupling out. */
function* fromSecondOrder(input: TwissInput, { optics, exits, turn, ring }: Solution): Pausable<Chromaticity> {
  if (ring) {
    const derivative = yield* turnDerivative(optics, turn, dispersionAt(optics.start, 0));
    const slope = (plane: 0 | 1): number =>
      -trace(blockOf(derivative, plane, plane)) / (4 * Math.PI * ring.modes[plane].sine);
    return { dq1: slope(0), dq2: slope(1) };
  }
  // For a line it only carries on the chromatic functions that are given, so the result is mostly zero.
  const carried = (plane: 0 | 1, beta: Float64Array, alpha: Float64Array): number => {
    const given = { ...givenPlanes(input, optics)[plane], beta: beta.at(-1)!, alpha: alpha.at(-1)! };
    return planeAfter(given, blockOf(turn.matrix, plane, plane), ZERO).dmu / (2 * Math.PI);
  };
  return { dq1: carried(0, exits.betx, exits.alfx), dq2: carried(1, exits.bety, exits.alfy) };
}
