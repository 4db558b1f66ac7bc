import { InvalidArgumentError, type Command } from "commander";
import { isMarkdownPath } from "../grammars/markdown";
import { isPythonPath } from "../grammars/python";
import { formatText, type Indentation } from "../server/features";
import {
  BinaryFileError,
  describeLanguage,
  otherLanguageOf,
  encode,
  isFolder,
  locate,
  readBytes,
  readText,
  scriptsUnder,
  UserError,
  writeAtomically,
} from "../core/project";
import { displayPath } from "./paths";

interface Options {
  check?: boolean;
  indent?: Indentation;
}

function parseIndent(value: string): Indentation {
  if (value === "tab") return { tabSize: 8, insertSpaces: false };
  if (!/^[1-8]$/.test(value)) throw new InvalidArgumentError("It must be a number from 1 to 8, or tab.");
  return { tabSize: Number(value), insertSpaces: true };
}

/** Returns whether the file was not formatted. */
function formatFile(path: string, { check, indent }: Options, isNamed: boolean): boolean {
  if (isPythonPath(path)) throw new UserError(`Cannot format ${path}: it is Python, not a MAD-X script.`);
  if (isMarkdownPath(path)) throw new UserError(`Cannot format ${path}: it is Markdown, not a MAD-X script.`);
  const { text, ...format } = readText(path);
  const language = otherLanguageOf(text);
  if (language && !isNamed) return false;
  if (language) throw new UserError(`Cannot format ${path}: it is ${describeLanguage(language)}.`);
  const formatted = formatText(text, { indentation: indent });
  if (formatted === text) return false;
  if (Buffer.compare(encode(text, format), readBytes(path)) !== 0)
    throw new UserError(`Cannot format ${path}: some of its bytes are not ${format.encoding}, and would be lost.`);
  if (!check) writeAtomically(path, encode(formatted, format));
  return true;
}

async function format(paths: string[], options: Options): Promise<void> {
  const files = new Map<string, boolean>();
  for (const path of paths.map((each) => locate(each))) {
    for (const file of isFolder(path) ? await scriptsUnder(path) : [path]) files.set(displayPath(file), file === path);
  }
  if (files.size === 0) throw new UserError(`There is no MAD-X script in ${paths.join(", ")}.`);
  let status = 0;
  for (const [file, isNamed] of files) {
    try {
      if (!formatFile(file, options, isNamed)) continue;
      process.stdout.write(`${file}\n`);
      if (options.check) status ||= 1;
    } catch (error) {
      // One bad file does not keep the others from being formatted.
      if (!(error instanceof UserError)) throw error;
      if (error instanceof BinaryFileError && !isNamed) continue;
      process.stderr.write(`madxw: ${error.message}\n`);
      status = 2;
    }
  }
  process.exitCode = status;
}

export function define(command: Command): void {
  command
    .description("Format scripts in place, and list those that change")
    .argument("<paths...>", "scripts, or folders to search for them")
    .option("--check", "change nothing; exit with status 1 if a script is not formatted")
    .option(
      "--indent <width>",
      "spaces per level, or tab (default: 4 or tab if the script already uses that, otherwise 2)",
      parseIndent,
    )
    .action(format);
}
