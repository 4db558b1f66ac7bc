import { createInterface } from "node:readline/promises";
import type { Command } from "commander";
import { isMarkdownPath } from "../grammars/markdown";
import { writeExport } from "../core/literate";
import { ConfigError, guardOutput, inputAt, isFile, jobFor, locate, readText, UserError } from "../core/project";
import { inputFilesOf, interpretFile } from "../core/model";
import { lastRunOf } from "../runner/madx";
import { documentWithResults } from "../server/workers";

interface Options {
  output?: string;
  force?: boolean;
  follow?: boolean;
  reference?: boolean;
  results?: boolean;
  cwd?: string;
}

async function askToReplace(path: string): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal
    .question(`${path} contains text that was not written by an export. Replace it? [y/N] `)
    .catch(() => "");
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

function inputsOf(file: string, cwd: string | undefined): string[] {
  try {
    return inputFilesOf(interpretFile(file, cwd));
  } catch (error) {
    // A script can be documented beside a faulty madx.json.
    if (error instanceof ConfigError) return [error.path];
    throw error;
  }
}

async function doc(file: string, { output, force, ...extent }: Options): Promise<void> {
  if (isMarkdownPath(file)) throw new UserError(`${file} is already Markdown. Give a MAD-X script.`);
  const { text, encoding } = readText(file);
  if (encoding === "latin1") process.stderr.write(`madxw: ${file} is not UTF-8, so it is read as Latin-1.\n`);
  if (extent.results && !lastRunOf(jobFor(locate(file), extent.cwd)))
    throw new UserError(`No run of ${file} is recorded. Run it in the editor, or with madxw eval --run.`);
  const markdown = await documentWithResults({ path: locate(file), text, ...extent });
  if (output === undefined) return void process.stdout.write(markdown);
  if (isFile(output) && !inputAt(output, [file])) guardOutput(output, inputsOf(file, extent.cwd));
  if (await writeExport(markdown, file, output, async () => force ?? askToReplace(output))) return;
  throw new UserError(`${output} was not exported from ${file}, or has been edited since; --force replaces it.`);
}

export function define(command: Command): void {
  command
    .description("Convert a script to Markdown: comment lines (!) become text, and the rest becomes code blocks")
    .argument("<file>", "a MAD-X script")
    .option("-o, --output <file>", "write to this file instead of stdout")
    .option("--follow", "add the files that the job calls")
    .option("--reference", "append tables of the job's macros, knobs and sequences")
    .option("--results", "add what the last run in the editor, or of madxw eval --run, printed and plotted")
    .option("--cwd <dir>", "the job's working directory (default: as in madx.json, or found from its CALLs)")
    .option("--force", "replace a file that madxw doc did not write, without asking")
    .action(doc);
}
