import type { StudyContext } from "../context";
import type { DetuningStudy } from "../format/detuning";
import { dot } from "../../../core/numerics";
import { orthogonalFit, type Curve, type OrthogonalFit, type Sample } from "./orthogonalFit";

/** One tune against one action. */
export interface Detuning extends OrthogonalFit {
  tune: string;
  action: string;
  isCorrected: boolean;
  /** The fitted tune at each kick. */
  fitted: number[];
}

const polynomial = (order: number): Curve => ({
  terms: ([action]) => [Array.from({ length: order + 1 }, (_, power) => action! ** power)],
  slopes: ([action], [, linear, quadratic = 0]) => [[linear! + 2 * quadratic * action!]],
});

/** The coefficients: Qx, Qy, ∂Qx/∂2Jx, ∂Qy/∂2Jy, and the cross term, which both planes share. */
const BOTH_PLANES: Curve = {
  terms: ([x, y]) => [
    [1, 0, x!, 0, y!],
    [0, 1, 0, y!, x!],
  ],
  slopes: (_, [, , xx, yy, xy]) => [
    [xx!, xy!],
    [xy!, yy!],
  ],
};
const PLANES = ["X", "Y"];

export async function fitDetuning(
  { plane, order }: DetuningStudy,
  column: (name: string) => Float64Array,
  isCorrected: boolean,
  context: StudyContext,
): Promise<Detuning[]> {
  const { file, warn, pause } = context;
  const actions = [...plane.toUpperCase()];
  const fit = async (tunes: string[], curve: Curve): Promise<OrthogonalFit & { fitted: number[][] }> => {
    const [xNames, yNames] = [
      actions.map((each) => `2J${each}RES`),
      tunes.map((each) => `NATQ${each}${isCorrected ? "CORR" : ""}`),
    ];
    const cells = (names: string[], row: number, prefix = ""): number[] =>
      names.map((name) => column(prefix + name)[row]!);
    const all = Array.from(column(xNames[0]!), (_, row) => ({
      x: cells(xNames, row),
      xErrors: cells(xNames, row, "ERR"),
      y: cells(yNames, row),
      yErrors: cells(yNames, row, "ERR"),
    }));
    const samples = all.filter((sample) => Object.values(sample).flat().every(Number.isFinite));
    const what = `${yNames.join(" and ")} against ${xNames.join(" and ")}`;
    if (samples.length < all.length)
      warn(`${all.length - samples.length} of the kicks have no value for ${what}, and are left out.`);
    const needed = curve.terms(all[0]!.x)[0]!.length + 1;
    if (samples.length < needed)
      throw file.error(["kicks"], `the fit of ${what} needs ${needed} kicks, and has ${samples.length}.`);
    for (const key of ["xErrors", "yErrors"] as const) replaceZeros(samples, key, what, context);
    const result = await orthogonalFit(samples, curve, pause);
    if (typeof result === "string") throw file.failure(["kicks"], `the fit of ${what} did not converge: ${result}.`);
    return { ...result, fitted: all.map(({ x }) => curve.terms(x).map((terms) => dot(terms, result.coefficients))) };
  };

  const both = plane === "xy" ? await fit(PLANES, BOTH_PLANES) : undefined;
  const found: Detuning[] = [];
  for (const [index, tune] of PLANES.entries()) {
    const { fitted, ...result } = both ?? (await fit([tune], polynomial(order)));
    for (const action of actions) {
      const own = (values: number[]): number[] =>
        both ? [values[index]!, values[action === tune ? 2 + index : 4]!] : values;
      const [coefficients, errors] = [own(result.coefficients), own(result.errors)];
      found.push({
        ...result,
        coefficients,
        errors,
        tune,
        action,
        isCorrected,
        fitted: fitted.map((row) => row[both ? index : 0]!),
      });
    }
  }
  return found;
}

/** An error of 0 would give its kick all the weight. */
function replaceZeros(samples: Sample[], key: "xErrors" | "yErrors", what: string, { file, warn }: StudyContext): void {
  const errors = samples.flatMap((sample) => sample[key]);
  if (!errors.includes(0)) return;
  const smallest = errors.reduce((least, error) => Math.min(least, Math.abs(error) || Infinity), Infinity);
  const whose = key === "xErrors" ? "actions" : "tunes";
  if (smallest === Infinity)
    throw file.error(["kicks"], `all errors of the ${whose} are 0, so ${what} cannot be fitted.`);
  warn(`To fit ${what}, errors of 0 in the ${whose} are replaced by the smallest non-zero error.`);
  for (const sample of samples) sample[key] = sample[key].map((error) => error || smallest);
}

export function describeTerm(tune: string, action: string, order: number, size: string): string {
  const [q, j] = [tune.toLowerCase(), action.toLowerCase()];
  return order === 1 ? `dQ${q}/d2J${j} = ${size} /m` : `½ d²Q${q}/d2J${j}² = ${size} /m²`;
}
