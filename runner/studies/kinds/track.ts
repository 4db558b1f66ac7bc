import { madxNumber } from "../../../core/project";
import { headerText, numbersOf, type Table } from "../../../grammars/tfs";
import type { StudyContext, StudyOutput } from "../context";
import { COORDINATES } from "../format/job";
import type { TrackStudy } from "../format/track";
import { Elements, type ElementOccurrence } from "../process/elements";
import { ProcessPool } from "../process/pool";
import { NORMALIZING_COLUMNS, normalizedTable } from "../track/courantSnyder";
import { APERTURE_COLUMNS, describeLosses, limitsOf, withLimitColumn } from "../track/lossLimits";
import { readParticles } from "../track/particles";
import { joinBatches, survivalTable, type Batch } from "../track/trackTables";
import { counted } from "../../../core/numerics";

const NEEDS_SLICING = /^(?:sextupole|octupole|elseparator|crabcavity)$/;
const MAX_ROWS = 5_000_000;
const LARGEST_BATCH = 2000;

export const FILES = ["tracks.tfs", "normalized.tfs", "losses.tfs", "particles.tfs"];

export async function run(study: TrackStudy, context: StudyContext): Promise<StudyOutput> {
  const { file } = context;
  const particles = await readParticles(study, file);
  return ProcessPool.run(study, context, async (pool) => {
    const first = await pool.first.process();
    const elements = await Elements.of(first, [...NORMALIZING_COLUMNS, ...APERTURE_COLUMNS]);
    const thick = elements.all.find(
      ({ keyword, row }) => NEEDS_SLICING.test(keyword) && numbersOf(elements.table, "l")![row]! > 0,
    );
    if (thick)
      throw file.error(
        ["setup"],
        `TRACK cannot go through the thick ${thick.keyword} ${thick.name}: add MAKETHIN and USE to "setup".`,
      );
    const places = await elements.select(study.observe, ["observe"], "place after the start", ({ row }) => row > 0);
    const observed = places.filter(({ row }) => row < elements.all.length - 1).sort((a, b) => a.row - b.row);
    const rows = particles.length * (1 + Math.ceil(study.turns / study.every) * (observed.length + 1));
    if (rows > MAX_ROWS) {
      throw file.error(
        ["turns"],
        `that would record ${counted(rows, "row")}; the limit is ${MAX_ROWS.toLocaleString("en")}. Raise "every".`,
      );
    }

    const onepass = study.onepass ?? first.isLine;
    const starts = particles.map((particle) =>
      COORDINATES.map((key, index) => particle[index]! + (first.offsets[key] ?? 0)),
    );
    const size = Math.min(LARGEST_BATCH, Math.ceil(starts.length / pool.usefulPartCount));
    const offsets = Array.from({ length: Math.ceil(starts.length / size) }, (_, index) => index * size);
    const limits = limitsOf(study, elements);
    const batches = await pool.runParts<number, Batch>({
      name: "Batch of particles",
      items: offsets,
      write(script, offset) {
        const settings = { ...study, onepass, maxAperture: limits };
        script.run(tracking(settings, starts.slice(offset, offset + size), observed), ["turns"]);
        const [tracks, losses] = [script.table("trackone", ["turns"]), script.table("trackloss", ["turns"])];
        return { result: () => ({ offset, tracks: tracks(), losses: losses() }) };
      },
    });

    const { tracks, losses: unexplained } = joinBatches(batches, headerText(elements.table, "SEQUENCE") ?? "");
    const losses = withLimitColumn(unexplained, elements, limits);
    const files: Record<string, Table> = {
      "tracks.tfs": tracks,
      "normalized.tfs": normalizedTable(tracks, elements, onepass),
      "losses.tfs": losses,
      "particles.tfs": survivalTable(starts, losses, study.turns),
    };
    return {
      files,
      summary: [
        `${counted(starts.length, "particle")} for ${counted(study.turns, "turn")}; ${losses.rowCount} lost`,
        ...describeLosses(losses, limits),
      ],
    };
  });
}

function tracking(
  { turns, every, aperture, maxAperture, onepass }: TrackStudy,
  starts: number[][],
  observed: ElementOccurrence[],
): string {
  return [
    `track, onetable, recloss, aperture=${aperture}, onepass=${onepass};`,
    ...starts.map(
      (start) => `start, ${COORDINATES.map((key, index) => `${key}=${madxNumber(start[index]!)}`).join(", ")};`,
    ),
    ...observed.map(({ label }) => `observe, place=${label};`),
    `run, turns=${turns}, ffile=${every}${maxAperture ? `, maxaper={${maxAperture.join(", ")}}` : ""};`,
    "endtrack;",
  ].join("\n");
}
