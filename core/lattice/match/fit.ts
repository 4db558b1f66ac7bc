// Moves variables until goals are met, and says whether the goals fix them.
import { Site, Unknown, type Steps } from "../../model";
import {
  dot,
  minimizeInSteps,
  norm,
  NormalEquations,
  project,
  type OptimizerSettings,
  type Solution,
} from "../../numerics";

export interface Varied {
  /** A variable, or `element->attribute`. */
  key: string;
  start: number;
  lower: number;
  upper: number;
}

/** One constraint at one place, with the numbers of one trial. */
export interface Goal {
  label: string;
  site: Site | undefined;
  /** `=`, `<` or `>`. */
  relation: string;
  weight: number;
  wanted: number;
  reached: number;
}

export interface Trial {
  goals: Goal[];
}

/** `near` is a trial that differs in that one variable only. */
export type Try<T> = (values: number[], near?: { trial: T; key: string }) => Steps<T | Unknown>;

export interface Fit<T> {
  values: number[];
  trial: T;
  /** The sum of the squared, weighted misses. */
  penalty: number;
  /** The variables that move no goal. */
  idle: string[];
  /** Why another minimiser may end at other values, as a clause. */
  notFixed: string | undefined;
}

const SETTINGS: OptimizerSettings = {
  method: "levenberg-marquardt",
  stepSize: 1,
  dropSingularValues: 0,
  maxIterations: 150,
  ftol: 1e-9,
  xtol: 1e-9,
  gtol: 1e-11,
};
/** Long steps can jump over the nearest solution to another one. These follow the way down. */
const SHORT_STEPS: OptimizerSettings = { ...SETTINGS, stepSize: 0.1, maxIterations: 12 };
/** Below this, a direction cannot be told from the noise of the finite differences. */
const LEAST_CONDITIONING = 3e-5;
/** A penalty below this is rounding. */
export const MET_PENALTY = 1e-10;
/** A limit counts as a goal that is this much stiffer than all others. */
const LIMIT_STIFFNESS = 1e3;

export function missOf({ relation, weight, wanted, reached }: Goal): number {
  const isInside = (relation === "<" && reached < wanted) || (relation === ">" && reached > wanted);
  return isInside ? 0 : weight * (reached - wanted);
}

export function* fit<T extends Trial>(varied: readonly Varied[], attempt: Try<T>): Steps<Fit<T> | Unknown> {
  const clamp = (x: number[]): number[] =>
    varied.map(({ lower, upper }, at) => Math.min(Math.max(x[at]!, lower), upper));
  const start = clamp(varied.map((each) => each.start));
  const first = yield* attempt(start);
  if (first instanceof Unknown) return first;
  const count = first.goals.length;
  const stiffness = varied.map(() => 0);
  let last = { x: start, trial: first };
  let slopes: number[][] = [];

  function* trialAt(x: number[]): Steps<T | undefined> {
    if (x.every((value, at) => value === last.x[at])) return last.trial;
    const trial = yield* attempt(x);
    if (trial instanceof Unknown || trial.goals.length !== count) return undefined;
    return (last = { x, trial }).trial;
  }

  function* slopesOf(x: number[], trial: T, at: number): Steps<number[]> {
    const size = Math.max(1e-6 * Math.abs(x[at]!), 1e-7);
    for (const step of [size, -size]) {
      const other = yield* attempt(x.with(at, x[at]! + step), { trial, key: varied[at]!.key });
      if (other instanceof Unknown || other.goals.length !== count) continue;
      const gap = ({ reached, wanted }: Goal): number => reached - wanted;
      return trial.goals.map((goal, row) => (goal.weight * (gap(other.goals[row]!) - gap(goal))) / step);
    }
    return trial.goals.map(() => 0);
  }

  let firstSlopes: number[][] | undefined;
  const minimise = (from: number[], settings = SETTINGS): Steps<Solution | undefined> =>
    minimizeInSteps<void>(
      {
        start: from,
        *residuals(x) {
          const trial = yield* trialAt(x);
          const beyond = clamp(x).map((inside, at) => stiffness[at]! * (x[at]! - inside));
          return trial && Float64Array.from([...trial.goals.map(missOf), ...beyond]);
        },
        *jacobian(x) {
          const trial = (yield* trialAt(x)) ?? last.trial;
          const inside = clamp(x);
          slopes = [];
          for (const at of x.keys()) slopes.push(yield* slopesOf(x, trial, at));
          firstSlopes ??= slopes;
          return slopes.map((column, at) => {
            stiffness[at] ||= LIMIT_STIFFNESS * norm(column);
            const values = new Float64Array(count + x.length);
            values.set(column.map((slope, row) => (isInactive(trial.goals[row]!, 0) ? 0 : slope)));
            values[count + at] = x[at] === inside[at] ? 0 : stiffness[at];
            return { values };
          });
        },
      },
      settings,
    );
  const solution = yield* minimise(start);
  const values = clamp(solution?.x ?? start);
  const trial = (yield* trialAt(values)) ?? first;
  const misses = trial.goals.map(missOf);

  // A bound that is just met holds in a whole region, so it fixes nothing.
  const columns = slopes.map((column) => ({
    values: Float64Array.from(column, (slope, row) => (isInactive(trial.goals[row]!, 1e-6) ? 0 : slope)),
  }));
  const moving = columns.filter((_, at) => slopes[at]!.some(Boolean));
  const equations = yield* NormalEquations.of<void>(moving, count, { weight: 0, drop: 0 });
  const penalty = dot(misses, misses);
  // Where a target is out of reach, the steps get ever smaller long before the least penalty.
  const gradient = moving.map((column) => project(column, Float64Array.from(misses)));
  const left = equations.gain(
    gradient,
    equations.step(
      gradient,
      0,
      gradient.map(() => -Infinity),
    ),
  );
  const atLimit = varied.find((_, at) => values[at] !== solution?.x[at]);
  let notFixed = [
    !solution?.isConverged && "the built-in minimiser does not converge",
    solution && atLimit && `${atLimit.key} ends at its limit`,
    penalty > MET_PENALTY && left > 1e-5 * penalty && "its targets cannot be met from these start values",
    equations.conditioning < LEAST_CONDITIONING && "its constraints do not determine the variables",
  ].find((reason) => typeof reason === "string");
  const idle = varied.filter((_, at) => !slopes[at]?.some(Boolean)).map(({ key }) => key);
  const moves = values.map((value, at) => value - start[at]!);
  if (!notFixed && !isNearlyLinear(first, trial, firstSlopes ?? [], moves)) {
    const nearer = yield* minimise(start, SHORT_STEPS);
    const other = (yield* minimise(nearer?.x ?? start))?.x ?? values;
    if (norm(other.map((value, at) => value - values[at]!)) > 1e-3 * norm(moves))
      notFixed = "it has more than one solution";
  }
  return { values, trial, penalty, idle, notFixed };
}

function isInactive(goal: Goal, margin: number): boolean {
  return goal.relation !== "=" && Math.abs(missOf(goal)) <= margin;
}

/** Whether the slopes at the start foretell most of the change in the goals. */
function isNearlyLinear(first: Trial, last: Trial, slopes: number[][], moves: number[]): boolean {
  const changes = first.goals.map((goal, row) => missOf(last.goals[row]!) - missOf(goal));
  const foretold = first.goals.map((goal, row) =>
    isInactive(goal, 0) ? 0 : slopes.reduce((sum, column, at) => sum + column[row]! * moves[at]!, 0),
  );
  return norm(changes.map((change, row) => change - foretold[row]!)) <= 0.5 * norm(changes);
}
