// The results of a scan. MAD-X reads an unknown variable, table, row or column as 0, so their names are checked first.
import { parseExpression, visitValue, type ArgumentValue } from "../../../grammars/madx";
import { foldCase } from "../../../grammars";
import { findColumn, headerValue, numbersOf } from "../../../grammars/tfs";
import { madxExpression } from "../../madx";
import type { ScanResult } from "../format/scan";
import type { At, StudyFile } from "../format/studyFile";
import { describeMissing, isDefinedIn, showDefinition } from "../process/definitions";
import type { Later, PartScript } from "../process/parts";
import { mean, peak, rms } from "../../../core/numerics";
import { didYouMean, suggest } from "../../../core/catalog";

const REDUCTIONS = {
  min: (values: Float64Array) => values.reduce((a, b) => Math.min(a, b), Infinity),
  max: (values: Float64Array) => values.reduce((a, b) => Math.max(a, b), -Infinity),
  peak,
  mean,
  rms,
};

interface Lookup {
  table: string;
  column: string;
  /** The words of `table(…)`, if they name a row. */
  withRow?: string[];
}

/** One result, and the names that it reads. */
export interface Reading {
  name: string;
  at: At;
  result: ScanResult;
  /** Variables and `element->attribute`. */
  targets: string[];
  lookups: Lookup[];
}

export async function readingsOf(results: Record<string, ScanResult>, file: StudyFile): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const [name, result] of Object.entries(results)) {
    const reading: Reading = { name: name.toUpperCase(), at: ["results", name], result, targets: [], lookups: [] };
    if (typeof result === "string") {
      const expression = parseExpression(await file.withPlace(reading.at, () => madxExpression(result)));
      visitValue(expression, (node) => addNames(reading, node));
    } else reading.lookups.push({ table: foldCase(result.table), column: result.column });
    readings.push(reading);
  }
  return readings;
}

function addNames({ targets, lookups }: Reading, node: ArgumentValue): void {
  if (node.kind === "name") targets.push(node.key);
  if (node.kind === "attribute") {
    const target = `${node.owner.key}->${node.attribute.key}`;
    // Components of multipoles and of the beam are read with an arrow too.
    if (!/^beam.*->|->k\d+s?l$/.test(target)) targets.push(target);
  }
  if (node.kind !== "lookup" || node.callee.key !== "table") return;
  const words = node.words.map(({ key }) => key);
  const [table = "", second = "", third] = words;
  const column = third === undefined || /^\d+$/.test(third) ? second : words.at(-1)!;
  lookups.push({ table, column, withRow: words.length === 3 && column !== second ? words : undefined });
}

/** The function throws unless MAD-X knows each variable of each result. Those `assigned` may be set at another point. */
export function checkVariables(
  script: PartScript,
  readings: Reading[],
  assigned: string[],
  file: StudyFile,
): Later<void> {
  const checks = readings.flatMap(({ targets, at }) =>
    targets
      .filter((target) => !assigned.includes(target))
      .map((target) => ({ target, at, reply: script.ask(showDefinition(target), at) })),
  );
  return () => {
    const missing = checks.find(({ target, reply }) => !isDefinedIn(reply().output, target));
    if (missing) throw file.error(missing.at, describeMissing(missing.target));
  };
}

/** The function throws unless MAD-X has each table, column and row of each result. */
export function checkTables(script: PartScript, readings: Reading[], file: StudyFile): Later<void> {
  const checks = readings.flatMap(({ lookups, at }) => lookups.map((lookup) => checkLookup(script, lookup, at, file)));
  return () => checks.forEach((check) => check());
}

function checkLookup(
  script: PartScript,
  { table: name, column, withRow }: Lookup,
  at: At,
  file: StudyFile,
): Later<void> {
  const withoutRows = script.table(name, at, { rows: [{ pattern: "^~" }] });
  const rowReply = withRow && script.ask(`value, table(${withRow.join(", ")});`, at);
  return () => {
    const table = withoutRows();
    if (column !== "tablelength" && !findColumn(table, column) && headerValue(table, column) === undefined) {
      const columns = table.columns.map((each) => each.name);
      throw file.error(at, `the table ${name} has no column ${column}.${didYouMean(suggest(column, columns))}`);
    }
    if (rowReply?.().messages.length) throw file.error(at, `the table ${name} has no row ${withRow![1]}.`);
  };
}

export function readResults(script: PartScript, readings: Reading[]): Later<number[]> {
  const expressions = readings.map(({ result }) => (typeof result === "string" ? result.trim() : "0"));
  const values = script.evaluate(expressions, ["results"]);
  const reductions = readings.map(({ result, at }) => {
    if (typeof result === "string") return undefined;
    const table = script.table(result.table, at, { columns: [result.column] });
    return () => {
      const column = numbersOf(table(), result.column);
      return column?.length ? REDUCTIONS[result.take](column) : NaN;
    };
  });
  return () => values().map((value, index) => reductions[index]?.() ?? value);
}
