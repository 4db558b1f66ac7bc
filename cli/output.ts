// Where a command's result goes: to stdout, or into the file that `-o` names.
import { once } from "node:events";
import type { Command } from "commander";
import { guardOutput } from "../core/project";
import type { TableFormat } from "../core/tables";
import { inBatches, writeTexts } from "../runner/files";

export const TABLE_ENDINGS: Record<string, TableFormat> = {
  tfs: "tfs",
  csv: "csv",
  tsv: "tsv",
  json: "json",
  md: "markdown",
  markdown: "markdown",
};

/** What the ending of the output asks for, before any `.gz`. Undefined if it says nothing. */
export function formatByEnding<Format>(
  output: string | undefined,
  endings: Record<string, Format>,
): Format | undefined {
  const ending = /\.(\w+?)(?:\.gz)?$/.exec(output?.toLowerCase() ?? "")?.[1] ?? "";
  return Object.hasOwn(endings, ending) ? endings[ending] : undefined;
}

/** `--format` if it is given; otherwise the ending of `--output` decides, and then the default. */
export function chosenFormat<Format>(command: Command, endings: Record<string, Format>): Format {
  const { format, output } = command.opts<{ format: Format; output?: string }>();
  return command.getOptionValueSource("format") === "default" ? (formatByEnding(output, endings) ?? format) : format;
}

/** `inputs` are the files that the output must not replace. */
export async function deliver(texts: Iterable<string>, output: string | undefined, inputs: string[]): Promise<void> {
  if (output && output !== "-") {
    guardOutput(output, inputs);
    return writeTexts(output, texts);
  }
  for (const batch of inBatches(texts)) if (!process.stdout.write(batch)) await once(process.stdout, "drain");
}
