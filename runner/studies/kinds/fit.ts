import { join } from "node:path";
import { numbersOf } from "../../../grammars/tfs";
import { writeTable } from "../../files/tables";
import type { StudyContext, StudyOutput } from "../context";
import type { FitStudy } from "../format/response";
import { InputTable } from "../inputTable";
import { OPTICS_COLUMNS, percent } from "../process/beating";
import { Elements } from "../process/elements";
import { ProcessPool } from "../process/pool";
import { minimize } from "../../../core/numerics/optimizer";
import { dot, peak } from "../../../core/numerics/vectors";
import { constraints } from "../response/constraints";
import { beatingTable, iterationTable, parameterTable } from "../response/fitTables";
import { centredGains, gainParameters } from "../response/gains";
import { KickedResponse } from "../response/kickedResponse";
import { matrixTable, readMatrix } from "../response/matrixTable";
import { modelParameters } from "../response/parameters";
import { ResponseModel } from "../response/responseModel";
import { makeFolder, UNCONVERGED } from "../results";
import { counted, formatNumber } from "../../../core/numerics/format";

const MAX_JACOBIAN = 250_000_000;

export async function run(study: FitStudy, context: StudyContext): Promise<StudyOutput> {
  const { file, note, pause } = context;
  const input = await InputTable.read(file, ["measured"], study.measured);
  return ProcessPool.run(study, context, async (pool) => {
    const elements = await Elements.of(await pool.first.process(), OPTICS_COLUMNS.slice(2));
    const { layout, matrix: measured } = readMatrix(input, elements);
    const count = measured.filter(Number.isFinite).length || input.refuse("holds no number.");
    const strengths = await modelParameters(await pool.first.process(), elements, study.parameters);
    const gains = await gainParameters(elements, layout, study.parameters);
    const all = [...strengths, ...gains];
    if (all.length <= study.optimizer.dropSingularValues) {
      throw file.error(["parameters"], `nothing is left to fit of ${counted(all.length, "parameter")}.`);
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
      new KickedResponse(layout, study.kicks, file),
      strengths,
      gains,
      measured,
    );
    const problem = {
      ...constraints(study, all, file),
      pause,
      residuals: model.residuals.bind(model),
      jacobian: model.jacobian.bind(model),
    };
    const rmsOf = ({ residualNorm }: { residualNorm: number }): number => residualNorm / Math.sqrt(count);
    const solution = await minimize(problem, study.optimizer, (step) =>
      note(`Iteration ${step.number}: rms residual ${formatNumber(rmsOf(step), 4)} m/rad`, "stage"),
    );
    if (!solution) throw file.failure(["job"], "the model's response is not finite.");
    const { iterations, residuals, equations } = solution;
    const [before, after] = [rmsOf(iterations[0]!), rmsOf(iterations.at(-1)!)];
    const change = `from ${formatNumber(before, 3)} to ${formatNumber(after, 3)} m/rad`;
    if (!solution.isConverged) {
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
      !gains.some((_, index) => problem.nonNegative?.[strengths.length + index])
    ) {
      x.splice(
        strengths.length,
        gains.length,
        ...centredGains(gains, x.slice(strengths.length), await model.response(x), layout),
      );
      note("The response fixes only the products of the gains, so the steerers' errors are made to average 0.");
    }
    // One scale a plane is always shared between the two kinds of gains.
    const expectedLoss = Math.max(study.optimizer.dropSingularValues, monitorGains && steererGains ? 2 : 0);
    if (equations.rank < all.length - expectedLoss) {
      context.warn(
        `The data fix only ${counted(equations.rank, "combination")} of the ${all.length} parameters: other values fit as well, whatever ERROR says.`,
      );
    }
    const variance = dot(residuals, residuals) / (count - equations.rank);
    const errors = equations.variances().map((each) => Math.sqrt(each * variance));
    const madx = await pool.first.process();
    await model.set(madx, x);
    const beating = beatingTable(elements.table, await madx.optics(OPTICS_COLUMNS));
    const statements = (sign: number): string =>
      strengths.map(({ setting, start }, index) => setting(sign > 0 ? x[index]! : 2 * start - x[index]!)).join("");
    return {
      files: {
        "parameters.tfs": parameterTable(all, x, errors, {
          RMS_BEFORE: before,
          RMS_AFTER: after,
          RANK: equations.rank,
        }),
        "beating.tfs": beating,
        "residual.tfs": matrixTable(
          layout,
          residuals.map((value, at) => (Number.isFinite(measured[at]) ? value : NaN)),
          "Fitted less measured response",
        ),
        "iterations.tfs": iterationTable(iterations, count),
        "fitted.str": `! Makes the model respond as the machine does.\n${statements(1)}`,
        "corrections.str": `! The opposite changes: they make the machine respond as the model does.\n${statements(-1)}`,
      },
      summary: [
        `Converged after ${counted(iterations.length - 1, "iteration")}: ${solution.reason}`,
        `The rms residual went ${change}`,
        `Peak β-beating: ${["BBX", "BBY"].map((name) => percent(peak(numbersOf(beating, name)!))).join(" in x, ")} in y`,
      ],
    };
  });
}
