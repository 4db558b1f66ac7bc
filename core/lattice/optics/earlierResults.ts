// What one computation of the optics leaves for a later one: tapering, a kept orbit, and the threader's kicks.
import { textSetting, type CommandRun, type Element, type Model, type Steps } from "../../model";
import { ORBIT, TAPERING_ROUNDS, taperingOf } from "../../optics";
import { approximate, type Caveat } from "../beamline/caveat";
import { sequenceBefore, type SequenceAtStep } from "../beamline/sequenceAtStep";
import type { Lattice, OpticsInput } from "./lattice";
import { withThreader } from "./threading";

type LatticeOf = (sequenceAtStep: SequenceAtStep) => Lattice;

interface Tapering {
  /** MAD-X keeps `ktap` in the element, so of an element's several places the last one counts. */
  ktaps: Map<Element, number>;
  caveats: Caveat[];
}

const MOST_ROUNDS = 10;
const taperings = new WeakMap<Lattice, Tapering>();
const earlierSequences = new WeakMap<Model, Map<CommandRun, SequenceAtStep>>();

export function* withEarlierResults(lattice: Lattice, read: OpticsInput, latticeOf: LatticeOf): Steps<OpticsInput> {
  if (read.caveats.some(({ level }) => level === "unknown")) return read;
  const tapered = yield* withTapering(lattice, yield* withKeptOrbit(lattice, read, latticeOf), latticeOf);
  return yield* withThreader(lattice, tapered);
}

function* withKeptOrbit(lattice: Lattice, { input, caveats }: OpticsInput, latticeOf: LatticeOf): Steps<OpticsInput> {
  const { model, step, twiss, use } = lattice.sequenceAtStep;
  if (!twiss?.settings.has("useorbit")) return { input, caveats };
  const nameIn = (run: CommandRun, attribute: string): string | undefined =>
    run.settings.has(attribute) ? (textSetting(run, attribute) ?? "default") : undefined;
  const keeper = model.commands.findLast(
    (run) => run.site.step <= step && run.use === use && nameIn(run, "keeporbit") === nameIn(twiss, "useorbit"),
  );
  const earlier = keeper?.name === "twiss" && sequenceAt(keeper, lattice.sequenceAtStep);
  const optics = earlier ? yield* latticeOf(earlier).solve() : undefined;
  const start = optics?.solution?.optics.start;
  if (optics?.accuracy !== "exact" || !start || lattice.change)
    caveats = [
      ...caveats,
      approximate("orbit", "TWISS starts from a saved orbit that is not known exactly", twiss.site),
    ];
  return { input: start ? { ...input, orbitGuess: ORBIT.map((name) => start[name][0]!) } : input, caveats };
}

function* withTapering(lattice: Lattice, read: OpticsInput, latticeOf: LatticeOf): Steps<OpticsInput> {
  const { sequenceAtStep, scope, rows } = lattice;
  const { model, step, twiss, key } = sequenceAtStep;
  const runs = model.commands.filter(
    (run) =>
      (run.site.step <= step || run === twiss) &&
      run.use &&
      (run.name === "taper" || (run.settings.has("tapering") && scope.commandNumber(run, "tapering") !== 0)),
  );
  const run = runs.at(-1);
  if (!run) return read;
  const notFollowed = (text: string): Caveat => approximate("taper", text, run.site);
  if (run.name !== "taper" && run.name !== "twiss")
    return { ...read, caveats: [...read.caveats, notFollowed(`${run.name.toUpperCase()} tapers the magnets`)] };

  const source = run === twiss ? lattice : latticeOf(sequenceAt(run, sequenceAtStep));
  const tapering = taperings.get(source) ?? (yield* taper(source, run));
  taperings.set(source, tapering);
  const caveats = [...read.caveats, ...tapering.caveats];
  if (source !== lattice && lattice.change)
    caveats.push(notFollowed("the tapering is computed for the values in the script"));
  if (runs.some((each) => each.use!.sequence.key !== key)) caveats.push(notFollowed("another sequence is tapered too"));
  const elements = read.input.elements.map((numbers, row) => {
    const element = rows[row]!.node?.element;
    if (!element || !("ktap" in numbers)) return numbers;
    const ktap = tapering.ktaps.get(element);
    const isSetLater = (scope.setting(element, "ktap")?.site.step ?? -1) > run.site.step;
    if (ktap === undefined) caveats.push(notFollowed(`${element.name} may have been tapered with another element`));
    return ktap === undefined || isSetLater ? numbers : { ...numbers, ktap };
  });
  return { input: { ...read.input, elements }, caveats };
}

function sequenceAt(run: CommandRun, { model }: SequenceAtStep): SequenceAtStep {
  const known = earlierSequences.get(model) ?? new Map<CommandRun, SequenceAtStep>();
  earlierSequences.set(model, known);
  if (!known.has(run)) known.set(run, sequenceBefore(model, run));
  return known.get(run)!;
}

function* taper(lattice: Lattice, run: CommandRun): Steps<Tapering> {
  const { input, caveats } = yield* lattice.readInput();
  const given = (attribute: string): number => Math.abs(Number(lattice.scope.commandNumber(run, attribute)));
  const isCommand = run.name === "taper";
  const rounds = isCommand ? Math.min(given("iterate"), MOST_ROUNDS) : TAPERING_ROUNDS;
  const byRow = isCommand && given("reset") ? input.elements.map(() => 0) : yield* taperingOf(input, rounds);
  const ktaps = new Map<Element, number>();
  lattice.rows.forEach(({ node }, row) => node && ktaps.set(node.element, byRow?.[row] ?? 0));
  if (!byRow) caveats.push(approximate("taper", "the tapering finds no closed orbit", run.site));
  if (isCommand && given("stepsize") !== 0) caveats.push(approximate("taper", "TAPER works in steps", run.site));
  return { ktaps, caveats };
}
