import { createTable, type Table } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots/choice";
import type { StudyContext, StudyOutput } from "../context";
import type { ScanStudy } from "../format/scan";
import { seedStatement } from "../process/errors";
import { ProcessPool } from "../process/pool";
import { Journal } from "../scan/journal";
import { pointsOf, type Point, type PointResult } from "../scan/points";
import { Scanner } from "../scan/scanner";
import { counted } from "../../../core/numerics/format";

export async function run(study: ScanStudy, context: StudyContext): Promise<StudyOutput> {
  const points = pointsOf(study, context.file);
  const scanner = new Scanner(study, context);
  const journal = await Journal.open(study, context);
  const scan = async (pool: ProcessPool): Promise<StudyOutput> => {
    // The first point is always computed, since the exported errors come from it.
    const open = [...points.keys()].filter((index) => !journal.done.has(index) || (index === 0 && study.errors));
    await pool.share(
      open,
      "Point",
      async (slot, index) => journal.record(index, await scanner.compute(slot, points[index]!)),
      !study.rerun,
    );
    const results = points.map((_, index) => journal.done.get(index)!);
    const failed = results.filter(({ failure }) => failure);
    if (failed.length === points.length) {
      journal.remove();
      throw context.file.failure(["statements"], `every point failed, the first with: ${failed[0]!.failure}`);
    }
    if (failed.length) context.warn(`${counted(failed.length, "point")} failed, the first with: ${failed[0]!.failure}`);
    if (points.length > 1 && new Set(results.map(({ values }) => String(values))).size === 1) {
      context.warn(
        'All points gave the same results. A variable reaches only what is defined with `:=`, unless "rerun" is true.',
      );
    }
    if (scanner.errors) {
      const seed = study.seeds
        ? `! Set error.seed to the SEED of a point first.\n${seedStatement("error.seed")}`
        : seedStatement(study.errors!.seed);
      pool.errors = seed + scanner.errors.statements;
    }
    return {
      files: { "scan.tfs": tableOf(study, points, results) },
      summary: [`${counted(points.length, "point")}${failed.length ? `, of which ${failed.length} failed` : ""}`],
      afterWriting: () => journal.remove(),
    };
  };
  return ProcessPool.run(study, context, scan, { withoutErrors: true });
}

function tableOf(
  { variables = {}, results: wanted, seeds, combine }: ScanStudy,
  points: Point[],
  results: PointResult[],
): Table {
  const [inputs, outputs] = [variables, wanted].map((named) =>
    Object.keys(named).map((name) => name.toUpperCase()),
  ) as [string[], string[]];
  const varied = inputs.filter((_, index) => points.some(({ values }) => values[index] !== points[0]!.values[index]));
  const axes = [...(combine === "list" ? varied.slice(0, 1) : varied.toReversed()), ...(seeds ? ["SEED"] : [])];
  // Results in different units would flatten each other on one axis.
  const [first, second, ...others] = outputs;
  const plot = plotHeaders({
    kind: seeds || axes.length > 2 ? "scatter" : "line",
    x: axes[0] ?? "POINT",
    group: axes[1] === "SEED" ? undefined : axes[1],
    y: [first!],
    below: second ? [second, ...(axes.length > 1 ? [] : others.slice(0, 3))] : [],
  });
  return createTable(
    { TYPE: "SCAN", ...plot },
    {
      POINT: Int32Array.from(points.keys(), (index) => index + 1),
      ...Object.fromEntries(inputs.map((name, index) => [name, points.map(({ values }) => values[index]!)])),
      ...(seeds && { SEED: Int32Array.from(points, ({ seed }) => seed!) }),
      ...Object.fromEntries(outputs.map((name, index) => [name, results.map(({ values }) => values?.[index] ?? NaN)])),
      STATUS: results.map(({ failure }) => (failure ? "failed" : "ok")),
      // Only where there is one, since READTABLE cannot take blanks in a text.
      ...(results.some(({ failure }) => failure) && {
        MESSAGE: results.map(({ failure = "" }) => failure.replace(/["\s]+/g, " ")),
      }),
    },
  );
}
