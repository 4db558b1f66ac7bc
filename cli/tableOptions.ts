// What `table`, `diff` and `plot` have in common.
import { InvalidArgumentError, type Command } from "commander";
import type { Table } from "../grammars/tfs";
import { limitOf, parseDerived, printable, withDerived, type Filter } from "../core/tables";
import { readTable } from "../runner/files";

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** `a,b`, and the option may be repeated. */
export const nameList = (value: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...value
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean),
];

export function numberArgument(text: string): number {
  if (!text.trim() || !Number.isFinite(Number(text))) throw new InvalidArgumentError("It is not a number.");
  return Number(text);
}

export interface RowOptions extends Filter {
  add?: string[];
}

export function withRowOptions(command: Command): Command {
  return command
    .option("--where <expression>", 'only rows where this condition is true, such as betx>100 && keyword=="quadrupole"')
    .option("--name <pattern>", "only rows whose name matches this regular expression")
    .option("--keyword <keywords>", "only rows with one of these keywords")
    .option("--from <s>", "start at this position s or element", limitOf)
    .option(
      "--to <s>",
      "end at this position s or element; if it is before --from, the range wraps around the ring",
      limitOf,
    )
    .option(
      "--add <name=expression>",
      "add a computed column, or a predefined one such as sigma_x; may be repeated",
      repeated,
    );
}

/** A damaged table is a finding: its sound rows are used, the rest is named, and the status is 1. */
export async function readReporting(path: string, add: string[] = []): Promise<Table> {
  const { table, problems } = await readTable(path);
  for (const { line, message } of problems)
    process.stderr.write(`${printable(`${path}:${line}: warning: ${message}`)}\n`);
  if (problems.length) process.exitCode = 1;
  return add.reduce((soFar, text) => withDerived(soFar, parseDerived(soFar, text)), table);
}
