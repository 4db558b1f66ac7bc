import { join } from "node:path";
import { numbersOf } from "../../../grammars/tfs";
import { writeTable } from "../../files";
import type { StudyContext, StudyOutput } from "../context";
import type { FitStudy } from "../format/response";
import { InputTable } from "../inputTable";
import { OPTICS_COLUMNS, percent } from "../process/beating";
import { Elements } from "../process/elements";
import { ProcessPool } from "../process/pool";
import { counted, dot, formatNumber, minimize, norm, peak, type Solution } from "../../../core/numerics";
import { constraints } from "../response/constraints";
import { beatingTable, iterationTable, outlierTable, parameterTable } from "../response/fitTables";
import { centredGains, devicesWithoutData, gainParameters, isMeasured } from "../response/gains";
import { KickedResponse } from "../response/kickedResponse";
import { matrixTable, readMatrix } from "../response/matrixTable";
import { Measurement } from "../response/measurement";
import { outliersIn, type Outlier } from "../response/outliers";
import { rollParameters } from "../response/rolls";
import { modelParameters } from "../response/parameters";
import { ResponseModel } from "../response/responseModel";
import { UNCONVERGED } from "../ownFiles";
import { makeFolder } from "../results";

const MAX_JACOBIAN = 250_000_000;
const USUAL_OUTLIER_LIMIT = 6;
const MOST_REFITS = 5;
/** If more than this share does not fit, the model is at fault and not the data. */
const MOST_LEFT_OUT = 0.2;
const MOST_NAMED = 10;

export const FILES = [
  "parameters.tfs",
  "beating.tfs",
  "residual.tfs",
  "iterations.tfs",
  "fitted.str",
  "corrections.str",
];

export async function run(study: FitStudy, context: StudyContext): Promise<StudyOutput> {
  const { file, note, pause } = context;
  const input = await InputTable.read(file, ["measured"], study.measured);
  return ProcessPool.run(study, context, async (pool) => {
    const elements = await Elements.of(await pool.first.process(), OPTICS_COLUMNS.slice(2));
    const { layout, matrix: measured } = readMatrix(input, elements);
    if (!measured.some(Number.isFinite)) input.refuse("contains no numbers.");
    const measurement = await Measurement.read(study, file, input, elements, layout, measured);
    const countUsed = (): number => measurement.weights.filter(Boolean).length;
    const rolls = await rollParameters(elements, measurement, study.parameters);
    const strengths = await modelParameters(await pool.first.process(), elements, study.parameters);
    const withoutData = devicesWithoutData(layout, measured);
    if (withoutData.length) context.warn(`${study.measured} has only nan for ${withoutData.join(", ")}.`);
    const wantedGains = await gainParameters(elements, measurement, study.parameters);
    const gains = wantedGains.filter((gain) => isMeasured(gain, layout, measured));
    const unknownGains = wantedGains.filter((gain) => !gains.includes(gain));
    if (unknownGains.length)
      context.warn(
        `There is no data to fit the gain of ${unknownGains.map(({ name }) => name).join(", ")}, so it is nan.`,
      );
    const all = [...strengths, ...gains, ...rolls];
    if (all.length <= study.optimizer.dropSingularValues) {
      throw file.error(
        ["parameters"],
        `nothing is left to fit: the number of parameters (${all.length}) must be larger than "dropSingularValues".`,
      );
    }
    if (strengths.length * measured.length > MAX_JACOBIAN) {
      throw file.error(
        ["parameters"],
        `the Jacobian would exceed ${MAX_JACOBIAN.toLocaleString("en")} entries: measure fewer steerers.`,
      );
    }

    const model = new ResponseModel(
      pool,
      layout,
      await KickedResponse.of(await pool.first.process(), layout, study.kicks),
      strengths,
      gains,
      rolls,
      measurement,
      await pool.first.process(),
    );
    const problem = {
      ...constraints(study, all, file),
      pause,
      residuals: model.residuals.bind(model),
      jacobian: model.jacobian.bind(model),
    };
    const fitFrom = async (start: number[]): Promise<Solution> => {
      const found = await minimize({ ...problem, start }, study.optimizer, (step) =>
        note(`Iteration ${step.number}: rms residual ${formatNumber(rmsOf(step), 4)} m/rad`, "stage"),
      );
      if (found) return found;
      throw file.failure(["job"], "the model's response is not finite.");
    };
    const rmsOf = ({ residualNorm }: { residualNorm: number }): number => residualNorm / Math.sqrt(countUsed());
    let solution = await fitFrom(problem.start);
    const before = rmsOf(solution.iterations[0]!);
    const leftOut: Outlier[] = [];
    const limit = study.outliers === true ? USUAL_OUTLIER_LIMIT : study.outliers;
    const fewestUsed = (1 - MOST_LEFT_OUT) * countUsed();
    for (let round = 0; limit && solution.isConverged && round < MOST_REFITS; round++) {
      const outliers = outliersIn(measurement, solution.residuals, limit);
      const entries = new Set(outliers.flatMap((outlier) => outlier.entries));
      if (!outliers.length || countUsed() - entries.size < fewestUsed) break;
      for (const at of entries) measurement.weights[at] = 0;
      for (const outlier of outliers) leftOut.push(outlier);
      const first = solution.iterations;
      solution = await fitFrom(solution.x);
      solution.iterations = [...first, ...solution.iterations.slice(1)].map((each, number) => ({ ...each, number }));
    }
    for (const { name, factor } of leftOut.slice(0, MOST_NAMED))
      context.warn(`The fit leaves out ${name}: its residual is ${formatNumber(factor, 2)} times the typical one.`);
    const count = countUsed();
    const { iterations, residuals, equations } = solution;
    const after = rmsOf({ residualNorm: norm(residuals) });
    const change = `from ${formatNumber(before, 3)} to ${formatNumber(after, 3)} m/rad`;
    if (!solution.isConverged) {
      await context.ownFiles.guard([UNCONVERGED]);
      makeFolder(context.folder);
      writeTable(join(context.folder, UNCONVERGED), iterationTable(iterations, count));
      throw file.failure(
        ["optimizer"],
        `the fit did not converge: ${solution.reason}. The rms residual went ${change}; see ${UNCONVERGED}.`,
      );
    }

    const x = [...solution.x];
    const { monitorGains, steererGains } = study.parameters;
    if (
      monitorGains === true &&
      steererGains === true &&
      !problem.penalty &&
      !study.dispersion &&
      !gains.some((_, index) => problem.nonNegative?.[strengths.length + index])
    ) {
      x.splice(
        strengths.length,
        gains.length,
        ...centredGains(
          gains,
          x.slice(strengths.length, strengths.length + gains.length),
          await model.response(x),
          layout,
        ),
      );
      note(
        "The response determines only the products of monitor and steerer gains, so the mean gain error of the steerers is set to 0.",
      );
    }
    // In each plane, the two kinds of gains have one common factor that no data can fix.
    const expectedLoss = Math.max(study.optimizer.dropSingularValues, monitorGains && steererGains ? 2 : 0);
    if (equations.rank < all.length - expectedLoss) {
      context.warn(
        `The data determine only ${counted(equations.rank, "combination")} of the ${all.length} parameters: other values fit equally well, even if the column ERROR is small.`,
      );
    }
    const variance = dot(residuals, residuals) / (count - equations.rank);
    const errors = equations.variances().map((each) => Math.sqrt(each * variance));
    const misses = (await model.misses(solution.x)).subarray(0, measurement.matrixSize);
    const madx = await pool.first.process();
    await model.set(madx, x);
    const beating = beatingTable(elements.table, await madx.optics(OPTICS_COLUMNS));
    const statements = (sign: number): string =>
      strengths.map(({ setting, start }, index) => setting(sign > 0 ? x[index]! : 2 * start - x[index]!)).join("");
    const listed = [...strengths, ...wantedGains, ...rolls];
    const isLeftOut = (each: (typeof all)[number]): boolean =>
      "rows" in each && !each.rows.some((at) => measurement.weights[at]);
    const indexes = new Map(
      all.flatMap((each, index) => (model.withoutEffect.has(index) || isLeftOut(each) ? [] : [[each, index] as const])),
    );
    const inListedOrder = (values: number[]): number[] => listed.map((each) => values[indexes.get(each) ?? -1] ?? NaN);
    return {
      files: {
        "parameters.tfs": parameterTable(listed, inListedOrder(x), inListedOrder(errors), {
          RMS_BEFORE: before,
          RMS_AFTER: after,
          RANK: equations.rank,
        }),
        "beating.tfs": beating,
        "residual.tfs": matrixTable(layout, misses, "Fitted minus measured response"),
        ...(leftOut.length > 0 && { "outliers.tfs": outlierTable(leftOut) }),
        "iterations.tfs": iterationTable(iterations, count),
        "fitted.str": `! Makes the model respond as the machine does.\n${statements(1)}`,
        "corrections.str": `! The opposite changes: they make the machine respond as the model does.\n${statements(-1)}`,
      },
      summary: [
        `Converged after ${counted(iterations.length - 1, "iteration")}: ${solution.reason}`,
        `The rms residual went ${change}`,
        ...(leftOut.length
          ? [
              `Left out: ${leftOut
                .slice(0, MOST_NAMED)
                .map(({ name }) => name)
                .join(", ")}; see outliers.tfs`,
            ]
          : []),
        `Peak β-beating: ${["BBX", "BBY"].map((name) => percent(peak(numbersOf(beating, name)!))).join(" in x, ")} in y`,
      ],
    };
  });
}
