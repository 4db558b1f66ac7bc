import { Option, type Command } from "commander";
import { findColumn, readtableObstacle, selectRows } from "../grammars/tfs";
import { exportTable, filterRows, requireColumn, sortRows, TABLE_FORMATS } from "../core/tables";
import { nameList, readReporting, withRowOptions, type RowOptions } from "./tableOptions";
import { chosenFormat, deliver, TABLE_ENDINGS } from "./output";

interface Options extends RowOptions {
  columns?: string[];
  sort?: string;
  descending?: boolean;
  output?: string;
}

async function run(path: string, moreColumns: string[], options: Options, command: Command): Promise<void> {
  const format = chosenFormat(command, TABLE_ENDINGS);
  const table = await readReporting(path, options.add);
  const names = [...(options.columns ?? []), ...moreColumns.flatMap((word) => nameList(word))];
  const chosen = names.flatMap(
    (name) => findColumn(table, name) ?? name.split(/\s+/).map((word) => requireColumn(table, word)),
  );
  const filtered = filterRows(table, options);
  const rows = options.sort
    ? sortRows(filtered, requireColumn(table, options.sort), Boolean(options.descending))
    : filtered;
  const narrowed = chosen.length ? { ...table, columns: [...new Set(chosen)] } : table;
  const result = options.sort || rows.length < table.rowCount ? selectRows(narrowed, rows) : narrowed;
  await deliver(exportTable(result, format), options.output, [path]);
  const obstacle = format === "tfs" && readtableObstacle(result);
  if (obstacle) process.stderr.write(`madxw: note: MAD-X's READTABLE cannot read this table, since ${obstacle}.\n`);
}

export function define(command: Command): void {
  withRowOptions(
    command
      .description("Print, filter or convert a TFS table")
      .argument("<file>", "the table; it may be compressed with gzip or bzip2")
      .argument("[columns...]", "the same as --columns")
      .option("--columns <names>", "only these columns, separated by commas", nameList),
  )
    .option("--sort <column>", "sort the rows by this column")
    .option("--descending", "sort in descending order")
    .addOption(new Option("--format <format>", "the output's format").choices(TABLE_FORMATS).default("text"))
    .option(
      "-o, --output <file>",
      "write to this file; without --format, its extension sets the format; add .gz to compress it",
    )
    .action(run);
}
