import { createTable, selectRows, type Table } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import type { StudyContext, StudyOutput } from "../context";
import { addBbq } from "../detuning/bbq";
import { describeTerm, fitDetuning, type Detuning } from "../detuning/fits";
import { readKicks, type Kicks } from "../detuning/kicks";
import type { AnyDetuningStudy, DetuningStudy } from "../format/detuning";
import { formatNumber } from "../../../core/numerics";

export const FILES = ["detuning.tfs", "coefficients.tfs"];

export async function run(study: AnyDetuningStudy, context: StudyContext): Promise<StudyOutput> {
  const { job, kicks, plane } = study;
  if (job && !kicks) return (await import("../detuning/tracked")).detuningByTracking({ ...study, job }, context);
  if (job || !kicks) throw context.file.error([], 'give either "kicks" or "job".');
  if (!plane) throw context.file.error([], 'give the "plane" of the kicks: x, y or xy.');
  return fromKicks({ ...study, kicks, plane }, context);
}

async function fromKicks(study: DetuningStudy, context: StudyContext): Promise<StudyOutput> {
  const { file } = context;
  if (study.plane === "xy" && study.order > 1)
    throw file.error(["order"], "kicks in both planes are fitted to first order only.");
  const kicks = await readKicks(file, study.kicks);
  const column = (name: string): Float64Array => {
    const values = kicks.columns.get(name);
    if (values) return values;
    throw file.error(["kicks"], `the kick tables have no numeric column ${name}.`);
  };
  if (study.plane !== "xy") {
    const [own, other] = (study.plane === "x" ? "XY" : "YX")
      .split("")
      .map((plane) => spread(kicks.columns.get(`2J${plane}RES`)));
    if (other! > own! / 2)
      context.warn('The action of the other plane varies too. To take that into account, set "plane": "xy".');
  }
  context.progress("Averaging the BBQ");
  const bbq = study.bbq && (await addBbq(kicks, study.bbq, context));
  // A table that has been through this analysis brings its own averages.
  const hasAverages = kicks.columns.has("BBQXMAV");
  for (const plane of hasAverages ? ["X", "Y"] : []) {
    const [average, error] = [column(`BBQ${plane}MAV`), column(`ERRBBQ${plane}MAV`)];
    kicks.columns.set(
      `NATQ${plane}CORR`,
      column(`NATQ${plane}`).map((tune, row) => tune - average[row]!),
    );
    kicks.columns.set(
      `ERRNATQ${plane}CORR`,
      column(`ERRNATQ${plane}`).map((own, row) => Math.hypot(own, error[row]!)),
    );
  }
  context.progress("Fitting");
  const fits = await fitDetuning(study, column, false, context);
  if (hasAverages) fits.push(...(await fitDetuning(study, column, true, context)));

  const terms = fits.flatMap((fit) =>
    fit.coefficients.map((value, order) => ({ ...fit, order, value, error: fit.errors[order]! })),
  );
  const coefficients = createTable(
    { TYPE: "DETUNING" },
    {
      TUNE: terms.map(({ tune }) => tune),
      ACTION: terms.map(({ action }) => action),
      ORDER: Int32Array.from(terms, ({ order }) => order),
      CORRECTED: Int32Array.from(terms, ({ isCorrected }) => Number(isCorrected)),
      VALUE: terms.map(({ value }) => value),
      ERROR: terms.map(({ error }) => error),
      REDUCED_CHI2: terms.map(({ reducedChiSquare }) => reducedChiSquare),
    },
  );
  const summary = terms
    .filter(({ order, isCorrected }) => order > 0 && isCorrected === hasAverages)
    .map(({ tune, action, order, value, error }) =>
      describeTerm(tune, action, order, `${formatNumber(value, 4)} ± ${formatNumber(error, 2)}`),
    );
  return {
    files: { "detuning.tfs": kickTable(kicks, fits), "coefficients.tfs": coefficients, ...(bbq && { "bbq.tfs": bbq }) },
    summary,
  };
}

function spread(actions: Float64Array = new Float64Array()): number {
  const known = actions.filter(Number.isFinite).sort();
  return known.at(-1)! - known[0]!;
}

/** The coefficients stand in the header under omc3's names. */
function kickTable({ labels, columns }: Kicks, fits: Detuning[]): Table {
  const headers: Record<string, number> = {};
  const fitted: Record<string, number[]> = {};
  for (const { tune, action, isCorrected, coefficients, errors, fitted: values } of fits) {
    const [start, mark] = [`ODR_dQ${tune}d2J${action}_`, isCorrected ? "CORR" : ""];
    coefficients.forEach((value, order) => {
      headers[`${start}${mark}COEFF${order}`] = value;
      headers[`${start}ERR${mark}COEFF${order}`] = errors[order]!;
    });
    fitted[`NATQ${tune}${mark}FIT`] = values;
  }
  const [{ action }, { isCorrected }] = [fits[0]!, fits.at(-1)!];
  const y = ["X", "Y"].map((plane) => `NATQ${plane}${isCorrected ? "CORR" : ""}`);
  const plot = plotHeaders({
    kind: "scatter",
    title: "Amplitude detuning",
    x: `2J${action}RES`,
    xError: `ERR2J${action}RES`,
    xLabel: `2J_{${action.toLowerCase()}} [m]`,
    y,
    yErrors: y.map((name) => `ERR${name}`),
    yLabel: isCorrected ? "Natural tune − BBQ tune" : "Natural tune",
    fits: y.map((name) => `${name}FIT`),
  });
  const measured = Object.fromEntries([...columns].filter(([name]) => name !== "TIME"));
  const table = createTable({ TYPE: "DETUNING", ...headers, ...plot }, { TIME: labels, ...measured, ...fitted });
  // By action, so that the fit draws as one line.
  const actions = columns.get(`2J${action}RES`)!;
  return selectRows(
    table,
    [...actions.keys()].sort((a, b) => (actions[a] || 0) - (actions[b] || 0)),
  );
}
