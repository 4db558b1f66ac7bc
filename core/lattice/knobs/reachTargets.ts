// Moves sliders until the tunes and chromaticities have the values that the user has typed.
import { Unknown, type Steps } from "../../model";
import { UserError } from "../../project";
import { fit, missOf, type Goal, type Trial } from "../match/fit";
import type { Lattice } from "../optics/lattice";
import type { Target } from "../optics/summary";
import { knobsOf } from "./knobs";
import { tryValues, type KnobValues } from "./tryValues";

export type Targets = Partial<Record<Target, number>>;

export interface Reached {
  values: KnobValues;
  /** The targets that these values do not meet. */
  missed: Goal[];
}

const PARTNER: Record<Target, Target> = { q1: "q2", q2: "q1", dq1: "dq2", dq2: "dq1" };
/** With these, a tune counts as met within 1e-6, and a chromaticity within 1e-4. */
const WEIGHTS: Record<Target, number> = { q1: 1, q2: 1, dq1: 0.01, dq2: 0.01 };
const MET = 1e-6;
/** Enough for the tunes of the LHC, and short enough to be written into a script. */
const DIGITS = 10;

/** `moving` are the keys of the knobs that may move. If there are enough of them, the other plane keeps its value. */
export function* reachTargets(
  written: Lattice,
  values: KnobValues,
  moving: readonly string[],
  typed: Targets,
): Steps<Reached> {
  const knobs = knobsOf(written).filter(({ key }) => moving.includes(key));
  const valuesAt = (x: number[]): KnobValues => ({
    ...values,
    ...Object.fromEntries(knobs.map(({ key }, at) => [key, x[at]!])),
  });
  const wanted = new Map(Object.entries(typed) as [Target, number][]);
  const present = tryValues(written, values);
  for (const partner of [...wanted.keys()].map((target) => PARTNER[target])) {
    const value = wanted.has(partner) || wanted.size >= knobs.length ? undefined : yield* totalOf(present, partner);
    if (value !== undefined) wanted.set(partner, value);
  }
  const varied = knobs.map(({ key, value }) => ({
    key,
    start: Object.hasOwn(values, key) ? values[key]! : value,
    lower: -Infinity,
    upper: Infinity,
  }));
  const found = yield* fit(varied, (x) => trialOf(tryValues(written, valuesAt(x)), wanted));
  if (found instanceof Unknown) throw new UserError("The sliders need a stable lattice to start from.");
  const rounded = found.values.map((value, at) =>
    value === varied[at]!.start ? value : Number(value.toPrecision(DIGITS)),
  );
  return { values: valuesAt(rounded), missed: found.trial.goals.filter((goal) => Math.abs(missOf(goal)) > MET) };
}

function* trialOf(lattice: Lattice, targets: ReadonlyMap<Target, number>): Steps<Trial | Unknown> {
  const goals: Goal[] = [];
  for (const [target, wanted] of targets) {
    const reached = yield* totalOf(lattice, target);
    if (reached === undefined) return new Unknown("match", "the lattice is not stable");
    goals.push({ label: target, site: undefined, relation: "=", weight: WEIGHTS[target], wanted, reached });
  }
  return { goals };
}

function* totalOf(lattice: Lattice, target: Target): Steps<number | undefined> {
  yield;
  yield* lattice.solve();
  const { solution } = lattice.optics;
  if (target === "q1" || target === "q2") return solution?.[target];
  return solution?.ring && (yield* lattice.twiss.chromaticity())?.[target];
}
