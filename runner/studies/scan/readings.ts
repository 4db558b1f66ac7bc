// The results of a scan. MAD-X reads an unknown variable, table, row or column as 0, so a 0 is looked into.
import type { ArgumentValue } from "../../../grammars/madx/ast";
import { parseExpression } from "../../../grammars/madx/script";
import { visitValue } from "../../../grammars/madx/walk";
import { findColumn, headerValue, numbersOf, type Table } from "../../../grammars/tfs";
import { madxExpression } from "../../madx/expressions";
import type { ScanResult } from "../format/scan";
import type { At } from "../format/studyFile";
import { describeMissing, readDefinition } from "../process/definitions";
import type { JobProcess } from "../process/jobProcess";
import { mean, peak, rms } from "../../../core/numerics/vectors";
import { didYouMean, suggest } from "../../../core/catalog/suggest";

const REDUCTIONS = {
  min: (values: Float64Array) => values.reduce((a, b) => Math.min(a, b), Infinity),
  max: (values: Float64Array) => values.reduce((a, b) => Math.max(a, b), -Infinity),
  peak,
  mean,
  rms,
};

/** Throws unless each name in each result is known to the machine, which has just computed a point, or may be `assigned` at another. */
export async function checkResults(
  madx: JobProcess,
  results: Record<string, ScanResult>,
  assigned: string[],
): Promise<void> {
  const { file } = madx.context;
  for (const [name, result] of Object.entries(results)) {
    const at = ["results", name];
    if (typeof result !== "string") {
      await requireColumn(madx, result.table, result.column, at);
      continue;
    }
    const nodes: ArgumentValue[] = [];
    visitValue(parseExpression(await file.withPlace(at, () => madxExpression(result))), (node) => nodes.push(node));
    for (const node of nodes) {
      const target =
        node.kind === "name" ? node.key : node.kind === "attribute" && `${node.owner.key}->${node.attribute.key}`;
      // Components of multipoles and of the beam are read with an arrow too.
      if (
        target &&
        !assigned.includes(target) &&
        !/^beam.*->|->k\d+s?l$/.test(target) &&
        !(await readDefinition(madx.session, target))
      ) {
        throw file.error(at, describeMissing(target));
      }
      if (node.kind === "lookup" && node.callee.key === "table")
        await checkLookup(
          madx,
          node.words.map(({ key }) => key),
          at,
        );
    }
  }
}

async function checkLookup(madx: JobProcess, words: string[], at: At): Promise<void> {
  const [table = "", second = "", third] = words;
  const column = third === undefined || /^\d+$/.test(third) ? second : words.at(-1)!;
  if (column !== "tablelength") await requireColumn(madx, table, column, at);
  if (words.length !== 3 || column === second) return;
  const { messages } = await madx.session.send(`value, table(${words.join(", ")});`);
  if (messages.length) throw madx.context.file.error(at, `the table ${table} has no row ${second}.`);
}

async function requireColumn(
  { session, context: { file } }: JobProcess,
  name: string,
  column: string,
  at: At,
): Promise<void> {
  const table: Table = await file.withPlace(at, () => session.table(name, { rows: [{ pattern: "^~" }] }));
  if (findColumn(table, column) || headerValue(table, column) !== undefined) return;
  throw file.error(
    at,
    `the table ${name} has no column ${column}.${didYouMean(
      suggest(
        column,
        table.columns.map((each) => each.name),
      ),
    )}`,
  );
}

export async function readResults({ session }: JobProcess, results: ScanResult[]): Promise<number[]> {
  const values = await session.evaluate(results.map((result) => (typeof result === "string" ? result : "0")));
  for (const [index, result] of results.entries()) {
    if (typeof result === "string") continue;
    const column = numbersOf(await session.table(result.table, { columns: [result.column] }), result.column);
    values[index] = column?.length ? REDUCTIONS[result.take](column) : NaN;
  }
  return values;
}
