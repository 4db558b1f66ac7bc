import { counted } from "../../../core/numerics";
import { headerText, numbersOf, type Table } from "../../../grammars/tfs";
import type { StudyContext, StudyOutput } from "../context";
import { COORDINATES } from "../format/job";
import type { TrackStudy } from "../format/track";
import { normalizedTable } from "../track/courantSnyder";
import { describeLosses, withLimitColumn } from "../track/lossLimits";
import { readParticles } from "../track/particles";
import { Tracker } from "../track/tracker";
import { joinBatches, overSeeds, survivalTable } from "../track/trackTables";

const MAX_ROWS = 5_000_000;

export const FILES = ["tracks.tfs", "normalized.tfs", "losses.tfs", "particles.tfs"];

export async function run(study: TrackStudy, context: StudyContext): Promise<StudyOutput> {
  const { file } = context;
  const { turns, every } = study;
  const particles = await readParticles(study, file);
  return Tracker.run(study, context, async (tracker) => {
    const { madx, elements, seeds, limits } = tracker;
    const places = await elements.select(study.observe, ["observe"], "place after the start", ({ row }) => row > 0);
    const observed = places.filter(({ row }) => row < elements.all.length - 1).sort((a, b) => a.row - b.row);
    const rows = seeds.length * particles.length * (1 + Math.ceil(turns / every) * (observed.length + 1));
    if (rows > MAX_ROWS) {
      throw file.error(
        ["turns"],
        `that would record ${counted(rows, "row")}; the limit is ${MAX_ROWS.toLocaleString("en")}. Increase "every".`,
      );
    }

    const onepass = study.onepass ?? madx.isLine;
    const starts = particles.map((particle) => COORDINATES.map((key, at) => particle[at]! + (madx.offsets[key] ?? 0)));
    const batches = await tracker.track({ starts, turns, every, observed, onepass }, (batch) => batch);
    const bySeed = batches.map((ofSeed): Table[] => {
      const { tracks, losses: unexplained } = joinBatches(ofSeed, headerText(elements.table, "SEQUENCE") ?? "");
      const losses = withLimitColumn(unexplained, elements, limits);
      return [tracks, normalizedTable(tracks, elements, onepass), losses, survivalTable(starts, tracks, losses, turns)];
    });
    const files = Object.fromEntries(
      FILES.map((name, at) => [
        name,
        overSeeds(
          bySeed.map((tables) => tables[at]!),
          seeds,
        ),
      ]),
    );
    const losses = files["losses.tfs"]!;
    const lost = numbersOf(files["particles.tfs"]!, "SURVIVED")!.filter((survived) => survived < turns).length;
    const repeats = study.seeds ? ` and ${counted(seeds.length, "seed")}` : "";
    return {
      files,
      summary: [
        `${counted(starts.length, "particle")} for ${counted(turns, "turn")}${repeats}; ${lost} lost`,
        ...describeLosses(losses, limits),
      ],
    };
  });
}
