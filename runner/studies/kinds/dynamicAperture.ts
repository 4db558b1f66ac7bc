import { counted, deviation, formatNumber, mean, percentile } from "../../../core/numerics";
import type { StudyContext, StudyOutput } from "../context";
import { expandValues } from "../format/common";
import type { DynamicApertureStudy } from "../format/tracking";
import { BeamSizes } from "../track/beamSizes";
import { tableOfRows } from "../track/rows";
import { Tracker } from "../track/tracker";
import { turnsSurvived } from "../track/trackTables";

export const FILES = ["boundary.tfs", "by-turns.tfs", "by-seed.tfs", "particles.tfs"];

const RECORDED_TURNS = 200;

/** The particles of one seed, momentum and angle. */
interface Ray {
  seed: number | undefined;
  deltap: number;
  /** In degrees from the x axis, with both planes in σ. */
  angle: number;
  /** Whole turns, for each amplitude. */
  survived: number[];
}

const directionOf = (angle: number): { x: number; y: number } => ({
  x: Math.cos((angle * Math.PI) / 180),
  y: Math.sin((angle * Math.PI) / 180),
});

export async function run(study: DynamicApertureStudy, context: StudyContext): Promise<StudyOutput> {
  const { file } = context;
  const { turns } = study;
  const amplitudes = expandValues(study.amplitudes).sort((a, b) => a - b);
  if (amplitudes[0]! <= 0) throw file.error(["amplitudes"], "the amplitudes must be above 0.");
  // A particle on an axis would feel no coupling resonance.
  const angles = Array.from({ length: study.angles }, (_, index) => (90 * (index + 1)) / (study.angles + 1));
  const deltaps = [study.deltap].flat();
  const directions = deltaps.flatMap((deltap) => angles.map((angle) => ({ deltap, angle })));

  return Tracker.run(study, context, async (tracker) => {
    tracker.checkCount(directions.length * amplitudes.length);
    const sizes = new BeamSizes(tracker, study.emittance);
    const starts = directions.flatMap(({ deltap, angle }) => {
      const { x, y } = directionOf(angle);
      return amplitudes.map((amplitude) => sizes.start({ x: amplitude * x, y: amplitude * y }, deltap));
    });
    // Without apertures, TRACK notes no loss, so the turn of a loss is read from the recorded turns.
    const every = study.aperture ? turns : Math.ceil(turns / RECORDED_TURNS);
    const batches = await tracker.track({ starts, turns, every }, (batch) => turnsSurvived(batch, turns));
    const rays = tracker.seeds.flatMap((seed, index): Ray[] => {
      const all = batches[index]!.flat();
      return directions.map((direction, at) => ({
        seed,
        ...direction,
        survived: all.slice(at * amplitudes.length, (at + 1) * amplitudes.length),
      }));
    });
    const open = rays.filter(({ survived }) => survived.every((each) => each === turns)).length;
    if (open)
      context.warn(
        `Along ${open} of ${counted(rays.length, "ray")} no particle is lost, so the aperture is larger there than the results say. Add larger "amplitudes".`,
      );
    return new Results(rays, amplitudes, sizes, turns).output(directions, deltaps, study.aperture ? 1 : every);
  });
}

class Results {
  constructor(
    private readonly rays: Ray[],
    private readonly amplitudes: number[],
    private readonly sizes: BeamSizes,
    private readonly turns: number,
  ) {}

  /** The turn of a loss is known to `resolution` turns. */
  output(directions: Pick<Ray, "deltap" | "angle">[], deltaps: number[], resolution: number): StudyOutput {
    const { rays, turns, amplitudes, sizes } = this;
    const headers = { TYPE: "DYNAMIC_APERTURE", TURNS: turns, SIGMA_X: sizes.sigma.x, SIGMA_Y: sizes.sigma.y };
    const group = deltaps.length > 1 ? "DELTAP" : undefined;
    const axes = { title: "Dynamic aperture", x: "X", y: ["Y"], xLabel: "x [σ]", yLabel: "y [σ]", equalAxes: true };
    const boundary = directions.map(({ deltap, angle }, at) => {
      const ofSeeds = rays
        .filter((_, index) => index % directions.length === at)
        .map((ray) => this.aperture(ray, turns));
      const statistics = statisticsOf(ofSeeds);
      const { x, y } = directionOf(angle);
      const metres = Object.entries(statistics).map(
        ([name, value]) => [`${name}_METRES`, this.inMetres(value, angle)] as const,
      );
      return {
        DELTAP: deltap,
        ANGLE: angle,
        X: statistics.MEAN * x,
        Y: statistics.MEAN * y,
        ...statistics,
        ...Object.fromEntries(metres),
      };
    });
    const byTurns = deltaps.flatMap((deltap) =>
      checkedTurns(turns, resolution).map((limit) => this.overAngles(deltap, limit)),
    );
    const bySeed = rays.map((ray) => {
      const sigmas = this.aperture(ray, turns);
      const ALL_SURVIVE = Number(sigmas === amplitudes.at(-1));
      return {
        SEED: ray.seed,
        DELTAP: ray.deltap,
        ANGLE: ray.angle,
        SIGMAS: sigmas,
        METRES: this.inMetres(sigmas, ray.angle),
        ALL_SURVIVE,
      };
    });
    const particles = rays.flatMap(({ seed, deltap, angle, survived }) => {
      const { x, y } = directionOf(angle);
      return amplitudes.map((amplitude, at) => ({
        SEED: seed,
        DELTAP: deltap,
        ANGLE: angle,
        AMPLITUDE: amplitude,
        X: amplitude * x,
        Y: amplitude * y,
        SURVIVED: survived[at],
      }));
    });
    const yLabel = "Dynamic aperture [σ]";
    return {
      files: {
        "boundary.tfs": tableOfRows(headers, { kind: "line", ...axes, group }, boundary),
        "by-turns.tfs": tableOfRows(
          headers,
          { kind: "line", x: "TURNS", xLabel: "Turns", y: ["MEAN"], band: ["MIN", "MAX"], yLabel, log: ["x"], group },
          byTurns,
        ),
        "by-seed.tfs": tableOfRows(
          headers,
          { kind: "scatter", x: "ANGLE", xLabel: "Angle [°]", y: ["SIGMAS"], yLabel, group },
          bySeed,
        ),
        "particles.tfs": tableOfRows(
          headers,
          {
            kind: "scatter",
            ...axes,
            title: "Survival",
            colour: "SURVIVED",
            colourLabel: "Whole turns",
            panelBy: group,
          },
          particles,
        ),
      },
      summary: deltaps.map((deltap) => {
        const { MIN, MEAN, SPREAD } = this.overAngles(deltap, turns);
        const spread =
          rays[0]!.seed === undefined ? "" : `, with a spread over the seeds of ${formatNumber(SPREAD, 2)} σ`;
        return `After ${counted(turns, "turn")} at Δp/p = ${deltap}: at least ${formatNumber(MIN, 4)} σ, and ${formatNumber(MEAN, 4)} σ on average${spread}`;
      }),
    };
  }

  /** The last amplitude before the first that is lost. Islands beyond it do not count. */
  private aperture({ survived }: Ray, turns: number): number {
    const lost = survived.findIndex((each) => each < turns);
    return lost < 0 ? this.amplitudes.at(-1)! : (this.amplitudes[lost - 1] ?? 0);
  }

  private inMetres(sigmas: number, angle: number): number {
    const [{ x, y }, { sigma }] = [directionOf(angle), this.sizes];
    return sigmas * Math.hypot(x * sigma.x, y * sigma.y);
  }

  /** SPREAD is that of the seeds' means over the angles. */
  private overAngles(deltap: number, turns: number): Statistics & { DELTAP: number; TURNS: number } {
    const bySeed = new Map<Ray["seed"], number[]>();
    for (const ray of this.rays)
      if (ray.deltap === deltap) bySeed.set(ray.seed, [...(bySeed.get(ray.seed) ?? []), this.aperture(ray, turns)]);
    const all = [...bySeed.values()];
    return { DELTAP: deltap, TURNS: turns, ...statisticsOf(all.flat()), SPREAD: deviation(all.map(mean)) };
  }
}

type Statistics = Record<"MIN" | "MEAN" | "MAX" | "SPREAD", number>;

function statisticsOf(values: number[]): Statistics {
  return { MIN: percentile(values, 0), MEAN: mean(values), MAX: percentile(values, 100), SPREAD: deviation(values) };
}

/** 1, 2, 5, 10, 20 and so on times the resolution, and the last. */
function checkedTurns(turns: number, resolution: number): number[] {
  const round = Array.from(
    { length: 30 },
    (_, index) => resolution * [1, 2, 5][index % 3]! * 10 ** Math.floor(index / 3),
  );
  return [...round.filter((each) => each < turns), turns];
}
