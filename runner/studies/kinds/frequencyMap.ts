import { combinations, counted } from "../../../core/numerics";
import type { StudyContext, StudyOutput } from "../context";
import { expandValues } from "../format/common";
import type { FrequencyMapStudy } from "../format/tracking";
import { BeamSizes } from "../track/beamSizes";
import { tableOfRows } from "../track/rows";
import { Tracker } from "../track/tracker";
import { turnsSurvived } from "../track/trackTables";

export const FILES = ["footprint.tfs", "amplitudes.tfs"];

/** A tune cannot change by less than its rounding. */
const LEAST_CHANGE = 1e-16;

export async function run(study: FrequencyMapStudy, context: StudyContext): Promise<StudyOutput> {
  const { file } = context;
  const { turns, deltap } = study;
  const axes = [expandValues(study.amplitudes.x), expandValues(study.amplitudes.y)];
  if (axes.flat().some((amplitude) => amplitude <= 0))
    throw file.error(
      ["amplitudes"],
      "the amplitudes must be above 0, since a tune cannot be found without an oscillation.",
    );
  return Tracker.run(study, context, async (tracker) => {
    tracker.checkCount(axes[0]!.length * axes[1]!.length);
    const sizes = new BeamSizes(tracker, study.emittance);
    const grid = combinations(axes).map(([x, y]) => ({ x: x!, y: y! }));
    const starts = grid.map((amplitudes) => sizes.start(amplitudes, deltap));
    const batches = await tracker.track({ starts, turns, every: 1 }, (batch) => {
      const survived = turnsSurvived(batch, turns);
      return sizes.linesOf(batch, turns, 2).map((halves, at) => {
        const [QX = NaN, QY = NaN, QX2 = NaN, QY2 = NaN] =
          halves?.flatMap(({ x, y }) => [x.frequency, y.frequency]) ?? [];
        const DIFFUSION = Math.log10(Math.max(LEAST_CHANGE, Math.hypot(QX2 - QX, QY2 - QY)));
        return { QX, QY, QX2, QY2, DIFFUSION, SURVIVED: survived[at]! };
      });
    });
    const rows = tracker.seeds.flatMap((seed, index) =>
      batches[index]!.flat().map((found, at) => ({
        SEED: seed,
        AX: grid[at]!.x,
        AY: grid[at]!.y,
        X: starts[at]![0],
        Y: starts[at]![2],
        ...found,
      })),
    );
    const lost = rows.filter(({ SURVIVED }) => SURVIVED < turns).length;
    if (lost === rows.length) throw file.failure(["amplitudes"], "every particle is lost. Choose smaller amplitudes.");
    const headers = { TYPE: "FREQUENCY_MAP", TURNS: turns, DELTAP: deltap, Q1: sizes.tunes.x, Q2: sizes.tunes.y };
    const colour = { colour: "DIFFUSION", colourLabel: "log_{10} |ΔQ|" };
    return {
      files: {
        "footprint.tfs": tableOfRows(
          headers,
          { kind: "tunes", title: "Footprint", x: "QX", y: ["QY"], xLabel: "Q_{x}", yLabel: "Q_{y}", ...colour },
          rows,
        ),
        "amplitudes.tfs": tableOfRows(
          headers,
          { kind: "scatter", title: "Tune diffusion", x: "AX", y: ["AY"], xLabel: "x [σ]", yLabel: "y [σ]", ...colour },
          rows,
        ),
      },
      summary: [`${counted(rows.length, "particle")} for ${counted(turns, "turn")}; ${lost} lost`],
    };
  });
}
