import { Option, type Command } from "commander";
import { foldAcrossJobs, type Severity } from "../core/checks";
import { checkPaths, fixPaths } from "../server/features";
import { basename, dirname } from "../core/project";
import { findingFormats, printable } from "./findingFormats";
import { displayPath } from "./paths";
import { tuneForShortRun } from "./shortRun";
import { counted } from "../core/numerics";

interface Options {
  cwd?: string;
  strict?: boolean;
  fix?: boolean;
  format: keyof typeof findingFormats;
}

/** One line for each folder. */
function describeParts(parts: readonly string[]): string {
  const lines = new Map<string, string[]>();
  for (const part of [...parts].sort()) {
    const line = lines.get(dirname(part));
    if (line) line.push(basename(part));
    else lines.set(dirname(part), [displayPath(part)]);
  }
  return [
    `No calling job was found for ${counted(parts.length, "file")}. Undefined names are not reported in such files.`,
    "To check one as a job, give its path to madxw check, or list it in madx.json.",
    ...[...lines.values()].map((names) => `  ${printable(listOf(names))}`),
    "",
  ].join("\n");
}

const MOST_NAMED = 12;

function listOf(names: string[]): string {
  return (
    names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? `, and ${names.length - MOST_NAMED} more` : "")
  );
}

export function define(command: Command): void {
  command
    .description("Find mistakes in scripts, without running MAD-X")
    .argument(
      "<paths...>",
      "jobs, Markdown files with madx code blocks, Python scripts and notebooks that use cpymad, or folders to search for jobs",
    )
    .option("--cwd <dir>", "the jobs' working directory (default: as in madx.json, or found from their CALLs)")
    .option("--strict", "fail on warnings too")
    .option("--fix", "edit the files to fix the mistakes that have only one possible fix")
    .addOption(
      new Option("--format <format>", "the output format; text and github leave out hints")
        .choices(Object.keys(findingFormats))
        .default("text"),
    )
    .action(async (paths: string[], { cwd, strict, fix, format }: Options) => {
      tuneForShortRun();
      const result = fix ? await fixPaths(paths, cwd) : { ...(await checkPaths(paths, cwd)), fixCount: 0 };
      const { fileCount, failures, parts, fixCount } = result;
      const findings = foldAcrossJobs(result.findings);
      if (parts.length) process.stderr.write(describeParts(parts));
      process.stdout.write(findingFormats[format](findings));
      const count = (severity: Severity): number => findings.filter((finding) => finding.severity === severity).length;
      // Scripts read these numbers, so their digits are not grouped.
      const plain = (amount: number, noun: string): string => counted(amount, noun).replaceAll(",", "");
      const summary = `${plain(count("error"), "error")} and ${plain(count("warning"), "warning")} in ${plain(fileCount, "file")}${fix ? `; ${fixCount} fixed` : ""}.\n`;
      process.stderr.write(
        failures.map((failure) => `madxw: ${failure}\n`).join("") + (format === "text" ? summary : ""),
      );
      if (failures.length) process.exitCode = 2;
      else if (count("error") || (strict && count("warning"))) process.exitCode = 1;
    });
}
