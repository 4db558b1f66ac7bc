// Tracks particles with TRACK or PTC, in parts of one seed and some particles each.
import { counted } from "../../../core/numerics";
import { madxName, madxNumber } from "../../../core/project";
import { numbersOf, type Table } from "../../../grammars/tfs";
import type { StudyContext, StudyOutput } from "../context";
import { MAX_POINTS } from "../format/common";
import { COORDINATES } from "../format/job";
import type { TrackingStudy } from "../format/tracking";
import { Elements, type ElementOccurrence } from "../process/elements";
import { planErrors, seededStatements, seedStatement, undoing, type ErrorPlan } from "../process/errors";
import type { JobProcess } from "../process/jobProcess";
import { ProcessPool } from "../process/pool";
import { seedsOf } from "../process/seeds";
import { staticModel } from "../process/staticModel";
import { NORMALIZING_COLUMNS } from "./courantSnyder";
import { APERTURE_COLUMNS, limitsOf } from "./lossLimits";

const NEEDS_SLICING = /^(?:sextupole|octupole|elseparator|crabcavity)$/;
const SLICED_CLASSES = ["quadrupole", "sbend", "rbend", "sextupole", "octupole", "solenoid"];
const LARGEST_BATCH = 2000;
/** A batch's table is held in memory, and on a cluster in a log. */
const MOST_ROWS_IN_BATCH = 500_000;

export interface Tracking {
  /** Six coordinates each. */
  starts: number[][];
  turns: number;
  /** Every nth turn is recorded. */
  every: number;
  observed?: ElementOccurrence[];
  onepass?: boolean;
}

/** One TRACK, whose particles are `count` from `offset` on. Its tables number them from 1. */
export interface Batch {
  offset: number;
  count: number;
  tracks: Table;
  losses: Table;
}

export class Tracker {
  readonly limits: number[];

  private constructor(
    private readonly study: TrackingStudy,
    private readonly pool: ProcessPool,
    readonly madx: JobProcess,
    /** With seeds, these are the optics without the errors. */
    readonly elements: Elements,
    readonly seeds: (number | undefined)[],
    private readonly errors: ErrorPlan | undefined,
  ) {
    this.limits = limitsOf(study, elements);
  }

  static async run(
    given: TrackingStudy,
    context: StudyContext,
    work: (tracker: Tracker) => Promise<StudyOutput>,
  ): Promise<StudyOutput> {
    const { file } = context;
    const seeds = seedsOf(given.seeds, file);
    if (given.seeds && !given.errors) throw file.error(["seeds"], 'the seeds need random "errors" to act on.');
    const study = given.slices ? { ...given, setup: [given.setup ?? [], slicing(given, context)].flat() } : given;
    const start = async (pool: ProcessPool): Promise<StudyOutput> => {
      const madx = await pool.first.process();
      const errors = study.seeds && (await planErrors(madx));
      if (errors) pool.errors = seededStatements(errors);
      const elements = await Elements.of(madx, [...NORMALIZING_COLUMNS, ...APERTURE_COLUMNS]);
      const lengths = numbersOf(elements.table, "l")!;
      const thick = elements.all.find(({ keyword, row }) => NEEDS_SLICING.test(keyword) && lengths[row]! > 0);
      if (thick && !study.ptc) {
        const advice = study.slices
          ? "MAKETHIN did not slice it, and works only on a sequence with refer=centre"
          : 'add MAKETHIN and USE to "setup", or give "slices" or "ptc"';
        throw file.error(["setup"], `TRACK cannot go through the thick ${thick.keyword} ${thick.name}: ${advice}.`);
      }
      return work(new Tracker(study, pool, madx, elements, seeds, errors));
    };
    return ProcessPool.run(study, context, start, { withoutErrors: Boolean(study.seeds) });
  }

  /** Call it before the particles are made, since too many would not fit into memory. */
  checkCount(particlesPerSeed: number): void {
    const count = particlesPerSeed * this.seeds.length;
    if (count > MAX_POINTS)
      throw this.madx.context.file.error(
        ["amplitudes"],
        `that makes ${counted(count, "particle")}; the limit is 1,000,000.`,
      );
  }

  /** For each seed, what `read` makes of each batch, in the order of the particles. */
  async track<Result>(tracking: Tracking, read: (batch: Batch) => Result): Promise<Result[][]> {
    const { starts, turns, every, observed = [] } = tracking;
    const { errors, seeds, pool } = this;
    const rowsOfParticle = 1 + Math.ceil(turns / every) * (observed.length + 1);
    const shared = Math.ceil((starts.length * seeds.length) / pool.usefulPartCount);
    const size = Math.max(1, Math.min(LARGEST_BATCH, shared, Math.floor(MOST_ROWS_IN_BATCH / rowsOfParticle)));
    const offsets = Array.from({ length: Math.ceil(starts.length / size) }, (_, index) => index * size);
    const results = await pool.runParts({
      name: "Batch of particles",
      items: seeds.flatMap((seed) => offsets.map((offset) => ({ seed, offset }))),
      write: (script, { seed, offset }) => {
        if (errors) {
          script.run(seedStatement(seed!) + errors.statements, ["errors"]);
          script.undo = undoing(errors);
        }
        const some = starts.slice(offset, offset + size);
        script.run(this.statements({ ...tracking, starts: some }), ["turns"]);
        const [tracks, losses] = [script.table("trackone", ["turns"]), script.table("trackloss", ["turns"])];
        return { result: () => read({ offset, count: some.length, tracks: tracks(), losses: losses() }) };
      },
    });
    return seeds.map((_, index) => results.slice(index * offsets.length, (index + 1) * offsets.length));
  }

  private statements({ starts, turns, every, observed = [], onepass = false }: Tracking): string {
    const { ptc, aperture } = this.study;
    const prefix = ptc ? "ptc_" : "";
    const coordinate = (key: string, value: number): string => {
      const drawn = this.errors?.offsets[key];
      return `${key}=${madxNumber(value)}${drawn ? ` + ${drawn}` : ""}`;
    };
    const particles = [
      ...starts.map(
        (start) => `${prefix}start, ${COORDINATES.map((key, at) => coordinate(key, start[at]!)).join(", ")};`,
      ),
      ...observed.map(({ label }) => `${prefix}observe, place=${label};`),
    ];
    const run = `turns=${turns}, ffile=${every}, maxaper={${this.limits.join(", ")}}`;
    if (!ptc)
      return [
        `track, onetable, recloss, aperture=${aperture}, onepass=${onepass};`,
        ...particles,
        `run, ${run};`,
        "endtrack;",
      ].join("\n");
    return [
      "ptc_create_universe;",
      `ptc_create_layout, model=${ptc.model}, method=${ptc.method}, nst=${ptc.nst}, exact=${ptc.exact};`,
      "ptc_align;",
      ...particles,
      `ptc_track, icase=${ptc.icase}, closed_orbit=${!onepass}, onetable, element_by_element, recloss, ${run};`,
      "ptc_track_end;",
      "ptc_end;",
    ].join("\n");
  }
}

function slicing(study: TrackingStudy, context: StudyContext): string[] {
  const key = staticModel(study, context).uses.at(-1)?.sequence.key;
  if (!key) throw context.file.error(["slices"], 'no USE was found in the job. Add a USE to "setup".');
  return [
    "select, flag=makethin, clear;",
    ...SLICED_CLASSES.map((name) => `select, flag=makethin, class=${name}, slice=${study.slices};`),
    `makethin, sequence=${madxName(key)}, style=teapot;`,
    `use, sequence=${madxName(key)};`,
  ];
}
