import { createTable, type Table } from "../../../grammars/tfs";
import { plotHeaders } from "../../../core/plots";
import type { StudyContext, StudyOutput } from "../context";
import type { ScanStudy } from "../format/scan";
import { JOURNAL } from "../ownFiles";
import { seededStatements, seedStatement } from "../process/errors";
import { ProcessPool } from "../process/pool";
import { changesOf, checkedStatements } from "../process/statements";
import { Journal } from "../scan/journal";
import { pointsOf, type Point, type PointResult } from "../scan/points";
import { prepareScan } from "../scan/preparation";
import { readingsOf } from "../scan/readings";
import { warningsOfSameResults } from "../scan/sameResults";
import { Scanner } from "../scan/scanner";
import { counted } from "../../../core/numerics";
import { keptTables, statisticsTable } from "../scan/statistics";

const MOST_KEPT_TABLES = 10_000;
/** With more values of the second variable, its curves could not be told apart. */
const MOST_CURVES = 6;

export const FILES = ["scan.tfs", JOURNAL];

export async function run(study: ScanStudy, context: StudyContext): Promise<StudyOutput> {
  const { file } = context;
  const points = pointsOf(study, file);
  if (points.length * Object.keys(study.keepTables ?? {}).length > MOST_KEPT_TABLES)
    throw file.error(["keepTables"], `a scan keeps ${counted(MOST_KEPT_TABLES, "table")} at most.`);
  const text = checkedStatements(file, "statements", study.statements);
  const statements = { text, changes: changesOf(text) };
  const readings = await readingsOf(study.results, file);
  const journal = await Journal.open(study, context);
  const scan = async (pool: ProcessPool): Promise<StudyOutput> => {
    const preparation = await prepareScan(pool, study, points, statements.changes);
    const scanner = new Scanner(study, context, statements, readings, preparation);
    const compute = async (indexes: number[]): Promise<void> => {
      const computed = await pool.runParts<number, PointResult>({
        name: "Point",
        items: indexes,
        timeout: study.timeout,
        rerunsJob: study.rerun,
        write: (script, index) => scanner.write(script, points[index]!),
        // The journal holds no tables, so a scan that keeps them starts anew.
        saveProgress: study.keepTables ? undefined : (index, result) => journal.record(index, result),
      });
      indexes.forEach((index, at) => journal.done.set(index, computed[at]!));
    };
    const open = [...points.keys()].filter((index) => !journal.done.has(index));
    await compute(open);
    // The points that were to check the results' names may all have failed.
    if (!scanner.areResultsChecked) await compute(open.filter((index) => journal.done.get(index)!.values).slice(0, 1));
    const results = points.map((_, index) => journal.done.get(index)!);
    const failed = results.filter(({ failure }) => failure);
    if (failed.length === points.length) {
      journal.remove();
      throw file.failure(["statements"], `every point failed. The first error: ${failed[0]!.failure}`);
    }
    if (failed.length)
      context.warn(`${counted(failed.length, "point")} failed. The first error: ${failed[0]!.failure}`);
    const warned = results.filter(({ warning }) => warning);
    if (warned.length) context.warn(`At ${counted(warned.length, "point")} of ${points.length}: ${warned[0]!.warning}`);
    for (const warning of warningsOfSameResults(study, points, results, readings, scanner.tables))
      context.warn(warning);
    const { errors } = preparation;
    if (errors)
      pool.errors = study.seeds ? seededStatements(errors) : seedStatement(study.errors!.seed) + errors.statements;
    return {
      files: {
        "scan.tfs": tableOf(study, points, results),
        ...(study.seeds && { "statistics.tfs": statisticsTable(study, points, results) }),
        ...keptTables(study, results),
      },
      summary: [describeCounts(points.length, failed.length, warned.length)],
      afterWriting: () => journal.remove(),
    };
  };
  return ProcessPool.run(study, context, scan, { withoutErrors: true });
}

function describeCounts(points: number, failed: number, warned: number): string {
  const notes = [failed && `${failed} failed`, warned && `${warned} ${warned === 1 ? "has" : "have"} a warning`];
  return [counted(points, "point"), notes.filter(Boolean).join(" and ")].filter(Boolean).join(", of which ");
}

function statusOf({ failure, warning }: PointResult): string {
  if (failure) return "failed";
  return warning ? "warning" : "ok";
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
  const curves = plotHeaders({
    kind: seeds || axes.length > 2 ? "scatter" : "line",
    x: axes[0] ?? "POINT",
    group: axes[1] === "SEED" ? undefined : axes[1],
    y: [first!],
    below: second ? [second, ...(axes.length > 1 ? [] : others.slice(0, 3))] : [],
  });
  const curveCount = new Set(points.map(({ values }) => values[inputs.indexOf(axes[1]!)])).size;
  let plot = curves;
  if (axes[0] === "SEED") plot = plotHeaders({ kind: "histogram", y: [first!] });
  else if (!seeds && axes.length === 2 && curveCount > MOST_CURVES)
    plot = plotHeaders({ kind: "scatter", x: axes[1], y: [axes[0]!], colour: first });
  return createTable(
    { TYPE: "SCAN", ...plot },
    {
      POINT: Int32Array.from(points.keys(), (index) => index + 1),
      ...Object.fromEntries(inputs.map((name, index) => [name, points.map(({ values }) => values[index]!)])),
      ...(seeds && { SEED: Int32Array.from(points, ({ seed }) => seed!) }),
      ...Object.fromEntries(outputs.map((name, index) => [name, results.map(({ values }) => values?.[index] ?? NaN)])),
      STATUS: results.map(statusOf),
      // Only where there is one, since READTABLE cannot take spaces in a text.
      ...(results.some(({ failure, warning }) => failure ?? warning) && {
        MESSAGE: results.map(({ failure, warning }) => (failure ?? warning ?? "").replace(/["\s]+/g, " ")),
      }),
    },
  );
}
