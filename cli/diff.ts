import { InvalidArgumentError, Option, type Command } from "commander";
import { NameMap } from "../grammars";
import type { Table } from "../grammars/tfs";
import { UserError } from "../core/project";
import {
  compareTables,
  differenceTable,
  exportTable,
  printable,
  reportOf,
  type Comparison,
  type Tolerance,
} from "../core/tables";
import { didYouMean, suggest } from "../core/catalog";
import { counted } from "../core/numerics";
import { chosenFormat, deliver, TABLE_ENDINGS } from "./output";
import { nameList, numberArgument, readReporting } from "./tableOptions";

interface Options {
  atol: number;
  rtol: number;
  tolerance?: [string, Tolerance][];
  columns?: string[];
  ignore?: string[];
  output?: string;
}

function toleranceArgument(text: string): number {
  const value = numberArgument(text);
  if (value < 0) throw new InvalidArgumentError("A tolerance cannot be negative.");
  return value;
}

function ownTolerance(text: string, earlier: Options["tolerance"] = []): Options["tolerance"] {
  const [, name, absolute = "", relative = "0"] = /^([^=]+)=([^,]+)(?:,(.+))?$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write NAME=ABSOLUTE or NAME=ABSOLUTE,RELATIVE.");
  return [...earlier, [name, { absolute: toleranceArgument(absolute), relative: toleranceArgument(relative) }]];
}

/** A misspelt name would let a regression test pass without testing anything. */
function refuseUnknown(names: string[], tables: Table[]): void {
  const known = tables.flatMap(({ columns, headers }) => [...columns, ...headers].map(({ name }) => name));
  const unknown = names.find((name) => !known.some((one) => one.toLowerCase() === name.toLowerCase()));
  if (unknown)
    throw new UserError(`Neither table has a column or header ${unknown}.${didYouMean(suggest(unknown, known))}`);
}

function* reportLines(comparison: Comparison): Generator<string> {
  for (const { title, lines } of reportOf(comparison)) {
    const width = lines.reduce((most, { name }) => Math.max(most, name.length), 0);
    yield `${title}\n`;
    for (const { name, text } of lines) yield `  ${printable(`${name.padEnd(width)}  ${text}`)}\n`;
  }
  yield `The tables ${comparison.equal ? "agree" : "differ"}; ${counted(comparison.matchedRows, "row")} matched.\n`;
}

async function run(pathA: string, pathB: string, options: Options, command: Command): Promise<void> {
  const format = chosenFormat(command, TABLE_ENDINGS);
  const { columns, ignore = [], tolerance = [] } = options;
  const [a, b] = [await readReporting(pathA), await readReporting(pathB)];
  refuseUnknown([...(columns ?? []), ...tolerance.map(([name]) => name)], [a, b]);
  const own = new NameMap(tolerance);
  const among = (names: string[], key: string): boolean => names.some((name) => name.toLowerCase() === key);
  const toleranceOf = (key: string): Tolerance | undefined =>
    among(ignore, key) || (columns && !among(columns, key))
      ? undefined
      : (own.get(key) ?? { absolute: options.atol, relative: options.rtol });
  const comparison = compareTables(a, b, { toleranceOf });
  const finite = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  if (!comparison.equal) process.exitCode = 1;
  if (format === "text") await deliver(reportLines(comparison), options.output, [pathA, pathB]);
  else if (format === "json")
    await deliver([`${JSON.stringify(comparison, finite, 2)}\n`], options.output, [pathA, pathB]);
  else await deliver(exportTable(differenceTable(a, b, comparison), format), options.output, [pathA, pathB]);
}

export function define(command: Command): void {
  command
    .description("Compare two TFS tables; the exit status is 1 if they differ by more than |B - A| <= atol + rtol*|A|")
    .argument("<a>", "the reference table")
    .argument("<b>", "the table to test")
    .option("--atol <number>", "absolute tolerance", toleranceArgument, 0)
    .option("--rtol <number>", "relative tolerance", toleranceArgument, 0)
    .option("--tolerance <name=atol[,rtol]>", "the tolerances of one column or header; may be repeated", ownTolerance)
    .option("--columns <names>", "compare only these columns and headers, separated by commas", nameList)
    .option(
      "--ignore <names>",
      "ignore these columns and headers; the headers DATE, TIME and ORIGIN are always ignored",
      nameList,
    )
    .addOption(
      new Option("--format <format>", "a report, or the table of differences")
        .choices(["text", "json", "tfs", "csv"])
        .default("text"),
    )
    .option(
      "-o, --output <file>",
      "write to this file; without --format, its extension sets the format; add .gz to compress it",
    )
    .action(run);
}
