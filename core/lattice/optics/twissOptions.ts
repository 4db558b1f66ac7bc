// What a TWISS, and the commands before it, say about how the optics are computed.
import { parseExpression } from "../../../grammars/madx";
import { Scope, textSetting, Unknown, type CommandRun, type Value } from "../../model";
import { CHROMATIC, COUPLING, FUNCTIONS, ORBIT, type InitialValues, type TwissInput } from "../../optics";
import { approximate, notKnown, numberFor, unknown, type Caveat } from "../beamline/caveat";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";

export const INITIAL_VALUES = [...FUNCTIONS, ...COUPLING, ...ORBIT, ...CHROMATIC];

const ORBIT_TOLERANCE = 1e-6;
/** MAD-X cuts a range of DELTAP here. */
const MOST_DELTAPS = 1000;

export interface TwissOptions extends Omit<TwissInput, "elements" | "beam" | "circumference"> {
  /** All that DELTAP lists. `deltap` is the last of them, whose table MAD-X ends with. */
  deltaps: number[];
  caveats: Caveat[];
}

export function twissOptionsOf(sequenceAtStep: SequenceAtStep, scope: Scope): TwissOptions {
  const { twiss } = sequenceAtStep;
  const caveats: Caveat[] = [];
  const isOn = (attribute: string): boolean => twiss !== undefined && scope.commandNumber(twiss, attribute) !== 0;
  const start = twiss ? startOf(twiss, scope, caveats) : { isPeriodic: true, initial: {} };
  const deltaps = twiss ? deltapsOf(twiss, scope, caveats) : [0];
  return {
    ...start,
    ...orbitSearchOf(sequenceAtStep, scope, caveats),
    deltap: deltaps.at(-1)!,
    deltaps,
    chrom: sequenceAtStep.addsChrom ?? isOn("chrom"),
    centre: isOn("centre"),
    isExact: isOn("exact"),
    thinBendsFocus: scope.option("thin_foc") !== 0,
    makesSymplectic: scope.option("sympl") !== 0,
    caveats,
  };
}

function startOf(twiss: CommandRun, scope: Scope, caveats: Caveat[]): Pick<TwissInput, "isPeriodic" | "initial"> {
  const { site, settings } = twiss;
  const blockName = textSetting(twiss, "beta0");
  const block = blockName === undefined ? undefined : scope.block(blockName);
  if (blockName !== undefined && !block) caveats.push(unknown("start", `there is no BETA0 block ${blockName}`, site));
  for (const [attribute, { value }] of settings) {
    if (value instanceof Unknown && ["beta0", "range", "sequence", "deltap"].includes(attribute))
      caveats.push(notKnown(`the ${attribute} of TWISS`, value));
  }

  const initial: InitialValues = {};
  for (const attribute of INITIAL_VALUES) {
    const isOwn = settings.has(attribute);
    if (!isOwn && !block) continue;
    const value = isOwn ? scope.commandNumber(twiss, attribute) : scope.stored(block!, attribute);
    initial[attribute] = numberFor(isOwn ? `the initial ${attribute}` : block!.name, value, caveats);
  }
  const isPeriodic = !block && !settings.has("betx") && !settings.has("bety");
  if (!isPeriodic && caveats.every(({ level }) => level !== "unknown") && !(initial.betx! > 0 && initial.bety! > 0))
    caveats.push(unknown("start", "TWISS needs both betx and bety to be positive", site));
  return { isPeriodic, initial };
}

/** DELTAP is text: an expression, or `first:last` or `first:last:step`. */
function deltapsOf(twiss: CommandRun, scope: Scope, caveats: Caveat[]): number[] {
  const text = textSetting(twiss, "deltap");
  if (text === undefined) return [0];
  const values = text
    .split(":")
    .map((part) => numberFor("the deltap of TWISS", scope.evaluate(parseExpression(part)), caveats));
  if (values.length <= 3 && values.every((value) => Math.abs(value) < 1)) return rangeOf(values);
  caveats.push(unknown("deltap", `DELTAP=${text} is not a number or a range between -1 and 1`, twiss.site));
  return [0];
}

/** Summed up as MAD-X does, so that rounding drops the last value where it does there. */
function rangeOf([first = 0, last = first, step = last - first]: number[]): number[] {
  if (step === 0) return [first];
  if (step * (last - first) < 0) return [0];
  const values = [first];
  for (let next = first + step; Math.sign(step) * (last - next) >= 0 && values.length < MOST_DELTAPS; next += step)
    values.push(next);
  return values;
}

/** COGUESS sets the first guess and the tolerance of all later searches for the closed orbit. */
function orbitSearchOf(
  { model, step, twiss }: SequenceAtStep,
  scope: Scope,
  caveats: Caveat[],
): Pick<TwissInput, "orbitGuess" | "orbitTolerance"> {
  const variable = scope.valueOf("twiss_tol");
  let tolerance: Value = typeof variable === "number" && variable > 0 ? variable : ORBIT_TOLERANCE;
  let guess: Value[] = ORBIT.map(() => 0);
  for (const run of model.commands) {
    if (run.site.step > step) break;
    if (run.name !== "coguess") continue;
    const then = new Scope(model, run.site.step);
    const given = (name: string, before: Value): Value =>
      run.settings.has(name) ? then.commandNumber(run, name) : before;
    const isCleared = given("clear", 0) !== 0;
    guess = ORBIT.map((name, at) => (isCleared ? 0 : given(name, guess[at]!)));
    tolerance = isCleared ? ORBIT_TOLERANCE : given("tolerance", tolerance);
  }
  if (twiss?.settings.has("tolerance")) tolerance = scope.commandNumber(twiss, "tolerance");
  const known = (value: Value, otherwise: number): number => {
    if (typeof value === "number") return value;
    caveats.push(notKnown("the start of the orbit search", value, "approximate"));
    return otherwise;
  };
  const orbitTolerance = known(tolerance, ORBIT_TOLERANCE);
  if (!(orbitTolerance >= 1e-14))
    caveats.push(approximate("tolerance", "the orbit tolerance is smaller than the rounding error", twiss?.site));
  return { orbitGuess: guess.map((value) => known(value, 0)), orbitTolerance: Math.max(orbitTolerance, 1e-14) };
}
