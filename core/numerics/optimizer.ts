// Non-linear least squares. The methods differ only in whether they renew the Jacobian and damp the step.
import { NormalEquations, project, type JacobianColumn } from "./normalEquations";
import { dot, norm, peak } from "./vectors";

export interface OptimizerSettings {
  /** `feedback` is Gauss-Newton with the first Jacobian kept. */
  method: "levenberg-marquardt" | "gauss-newton" | "feedback";
  /** The share of each computed step that is taken. */
  stepSize: number;
  dropSingularValues: number;
  maxIterations: number;
  /** The tolerances of the cost, the step and the gradient, named as in SciPy. */
  ftol: number;
  xtol: number;
  gtol: number;
}

/** `Wait` is what a step gives up the thread for: a promise, or nothing in a computation that only pauses. */
export interface PausingProblem<Wait> extends Pick<LeastSquaresProblem, "start" | "nonNegative" | "penalty"> {
  residuals: (x: number[]) => Generator<Wait, Float64Array | undefined>;
  jacobian: (x: number[]) => Generator<Wait, JacobianColumn[]>;
  pause?: () => Wait;
}

export interface LeastSquaresProblem {
  start: number[];
  /** Undefined where the model cannot be computed, as with an unstable optics. */
  residuals: (x: number[]) => Promise<Float64Array | undefined>;
  /** At the point whose residuals were asked for last. */
  jacobian: (x: number[]) => Promise<JacobianColumn[]>;
  nonNegative?: boolean[];
  /** Adds ½·weight·|x − towards|² to the cost. */
  penalty?: { weight: number; towards: number[] };
  pause?: () => Promise<void>;
}

export interface Iteration {
  number: number;
  cost: number;
  residualNorm: number;
  stepNorm: number;
  damping: number;
}

export interface Solution {
  x: number[];
  residuals: Float64Array;
  isConverged: boolean;
  /** Why it ended, as a clause. */
  reason: string;
  iterations: Iteration[];
  /** Of the last Jacobian. */
  equations: NormalEquations;
}

interface Point {
  x: number[];
  residuals: Float64Array;
  cost: number;
}

const METHODS: Record<OptimizerSettings["method"], { renewsJacobian: boolean; firstDamping: number }> = {
  "gauss-newton": { renewsJacobian: true, firstDamping: 0 },
  feedback: { renewsJacobian: false, firstDamping: 0 },
  "levenberg-marquardt": { renewsJacobian: true, firstDamping: 1e-4 },
};
const MOST_DAMPING = 1e12;
const DIVERGENCE_FACTOR = 1e6;

/** Undefined if the model cannot be computed at the start. */
export async function minimize(
  problem: LeastSquaresProblem,
  settings: OptimizerSettings,
  onIteration?: (iteration: Iteration) => void,
): Promise<Solution | undefined> {
  function* awaited<T>(promise: Promise<T>): Generator<Promise<unknown>, T> {
    let result!: T;
    yield promise.then((value) => (result = value));
    return result;
  }
  const steps = minimizeInSteps<Promise<unknown>>(
    { ...problem, residuals: (x) => awaited(problem.residuals(x)), jacobian: (x) => awaited(problem.jacobian(x)) },
    settings,
    onIteration,
  );
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    await step.value;
  }
}

export function* minimizeInSteps<Wait>(
  problem: PausingProblem<Wait>,
  { method, stepSize, dropSingularValues, maxIterations, ftol, xtol, gtol }: OptimizerSettings,
  onIteration?: (iteration: Iteration) => void,
): Generator<Wait, Solution | undefined> {
  const { nonNegative = [], penalty: { weight, towards } = { weight: 0, towards: problem.start }, pause } = problem;
  function* evaluate(x: number[]): Generator<Wait, Point | undefined> {
    const residuals = yield* problem.residuals(x);
    const away = x.map((value, index) => value - towards[index]!);
    const cost = residuals ? (dot(residuals, residuals) + weight * dot(away, away)) / 2 : NaN;
    return residuals && Number.isFinite(cost) ? { x, residuals, cost } : undefined;
  }
  const first = yield* evaluate(problem.start.map((value, index) => (nonNegative[index] ? Math.max(0, value) : value)));
  if (!first) return undefined;

  let point = first;
  let damping = METHODS[method].firstDamping;
  let columns: JacobianColumn[] | undefined;
  let equations!: NormalEquations;
  const iterations: Iteration[] = [];
  const record = (stepNorm: number): void => {
    iterations.push({
      number: iterations.length,
      cost: point.cost,
      residualNorm: norm(point.residuals),
      stepNorm,
      damping,
    });
    onIteration?.(iterations.at(-1)!);
  };
  const end = (isConverged: boolean, reason: string): Solution => ({
    ...point,
    isConverged,
    reason,
    iterations,
    equations,
  });
  record(0);

  while (iterations.length <= maxIterations) {
    const { x, residuals, cost } = point;
    if (!columns || METHODS[method].renewsJacobian) {
      columns = yield* problem.jacobian(x);
      equations = yield* NormalEquations.of(columns, residuals.length, { weight, drop: dropSingularValues, pause });
    }
    const gradient = columns.map(
      (column, index) => project(column, residuals) + weight * (x[index]! - towards[index]!),
    );
    const lowest = x.map((value, index) => (nonNegative[index] ? -value : -Infinity));
    const pulls = gradient.map((slope, index) =>
      lowest[index] === 0 && slope > 0 ? 0 : slope / equations.scales[index]!,
    );
    if (peak(pulls) <= gtol) return end(true, "the gradient is below gtol");

    for (let wasUnstable = false; ; damping *= 10) {
      const full = equations.step(gradient, damping, lowest);
      const small =
        (norm(full) <= xtol * (xtol + norm(x)) && "the step is below xtol") ||
        (equations.gain(gradient, full) <= ftol * cost && "the cost changes by less than ftol");
      if (small || damping > MOST_DAMPING) {
        return wasUnstable
          ? end(false, "every step makes the model unstable")
          : end(true, small || "no step lowers the cost");
      }
      const trial = yield* evaluate(x.map((value, index) => value + stepSize * full[index]!));
      wasUnstable = !trial;
      if (damping && !(trial && trial.cost < cost)) continue;
      if (!trial) return end(false, 'a step made the model unstable: try a smaller "stepSize", or levenberg-marquardt');
      point = trial;
      record(stepSize * norm(full));
      break;
    }
    if (point.cost > DIVERGENCE_FACTOR * first.cost)
      return end(false, 'the cost runs away: try "dropSingularValues", or a smaller "stepSize"');
    damping = damping && Math.max(damping / 10, Number.EPSILON);
  }
  return end(false, `it reached the limit of ${maxIterations} iteration${maxIterations === 1 ? "" : "s"}`);
}
