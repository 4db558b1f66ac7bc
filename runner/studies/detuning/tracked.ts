// Amplitude detuning from tracking: each tune against the action 2J of each plane.
import { Matrix, solve } from "ml-matrix";
import { describeTerm } from "./fits";
import { formatNumber, peak } from "../../../core/numerics";
import { createColumn, createTable } from "../../../grammars/tfs";
import type { StudyContext, StudyOutput } from "../context";
import { expandValues } from "../format/common";
import type { AnyDetuningStudy } from "../format/detuning";
import type { JobStudy } from "../format/job";
import { PLANES } from "../response/devices";
import { BeamSizes } from "../track/beamSizes";
import { tableOfRows } from "../track/rows";
import { Tracker } from "../track/tracker";

/** In σ. The other plane must move a little to have a tune. */
const AT_REST = 1e-3;

export async function detuningByTracking(
  study: AnyDetuningStudy & JobStudy,
  context: StudyContext,
): Promise<StudyOutput> {
  const { file } = context;
  const { turns, order } = study;
  const amplitudes = expandValues(study.amplitudes).sort((a, b) => a - b);
  // One order more is fitted than is asked for, so that it does not spoil the slope at zero.
  const degree = order + 1;
  if (amplitudes[0]! <= 0 || new Set(amplitudes).size <= degree)
    throw file.error(["amplitudes"], `give at least ${degree + 1} different amplitudes above 0.`);
  const planes = PLANES.filter((plane) => (study.plane ?? "xy").includes(plane));
  return Tracker.run(study, context, async (tracker) => {
    const sizes = new BeamSizes(tracker, study.emittance);
    const starts = planes.flatMap((plane) =>
      amplitudes.map((amplitude) => sizes.start({ x: AT_REST, y: AT_REST, [plane]: amplitude })),
    );
    const [batches] = await tracker.track({ starts, turns, every: 1 }, (batch) => sizes.linesOf(batch, turns, 1));
    const lines = batches!.flat().map((found, at) => {
      if (found) return found[0]!;
      throw file.failure(
        ["amplitudes"],
        `the particle at ${amplitudes[at % amplitudes.length]} σ is lost. Choose smaller amplitudes.`,
      );
    });
    const terms = planes.flatMap((action, index) => {
      const own = lines.slice(index * amplitudes.length, (index + 1) * amplitudes.length);
      const actions = own.map((line) => line[action].amplitude ** 2);
      return PLANES.flatMap((tune) =>
        polynomial(
          actions,
          own.map((line) => line[tune].frequency),
          degree,
        )
          .slice(0, order + 1)
          .map((value, power) => ({ tune, action, power, value })),
      );
    });
    const rows = lines.map(({ x, y }) => ({
      "2JX": x.amplitude ** 2,
      "2JY": y.amplitude ** 2,
      "2J": x.amplitude ** 2 + y.amplitude ** 2,
      QX: x.frequency,
      QY: y.frequency,
      DQX: x.frequency - sizes.tunes.x,
      DQY: y.frequency - sizes.tunes.y,
    }));
    const plot = {
      kind: "scatter" as const,
      title: "Amplitude detuning",
      x: "2J",
      xLabel: "2J [m]",
      y: ["DQX", "DQY"],
      yLabel: "Tune shift",
      panelBy: "SERIES",
    };
    const table = tableOfRows({ TYPE: "DETUNING" }, plot, rows);
    const kicked = createColumn(
      "SERIES",
      planes.flatMap((plane) => amplitudes.map(() => `ΔQ(2J${plane})`)),
    );
    return {
      files: {
        "detuning.tfs": { ...table, columns: [kicked, ...table.columns] },
        "coefficients.tfs": createTable(
          { TYPE: "DETUNING" },
          {
            TUNE: terms.map(({ tune }) => tune.toUpperCase()),
            ACTION: terms.map(({ action }) => action.toUpperCase()),
            ORDER: Int32Array.from(terms, ({ power }) => power),
            VALUE: terms.map(({ value }) => value),
          },
        ),
      },
      summary: terms.flatMap(({ tune, action, power, value }) =>
        power ? describeTerm(tune, action, power, formatNumber(value, 4)) : [],
      ),
    };
  });
}

/** The least-squares coefficients, from the constant up. */
function polynomial(x: number[], y: number[], degree: number): number[] {
  const scale = peak(x);
  const powers = x.map((value) => Array.from({ length: degree + 1 }, (_, power) => (value / scale) ** power));
  return solve(new Matrix(powers), Matrix.columnVector(y))
    .getColumn(0)
    .map((value, power) => value / scale ** power);
}
