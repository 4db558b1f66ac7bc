import { Option, type Command } from "commander";
import type { Severity } from "../core/checks";
import { checkPaths, fixPaths } from "../server/features";
import { findingFormats } from "./findingFormats";
import { tuneForShortRun } from "./shortRun";
import { counted } from "../core/numerics";

interface Options {
  cwd?: string;
  strict?: boolean;
  fix?: boolean;
  format: keyof typeof findingFormats;
}

export function define(command: Command): void {
  command
    .description("Find what MAD-X would get wrong, without running it")
    .argument("<paths...>", "jobs, Markdown files with madx fences, or folders, which find their own jobs")
    .option("--cwd <dir>", "the jobs' working directory (default: each job's own folder)")
    .option("--strict", "fail on warnings too")
    .option("--fix", "apply the fixes that have only one possible meaning, in place")
    .addOption(
      new Option("--format <format>", "how to print; text and github leave out hints")
        .choices(Object.keys(findingFormats))
        .default("text"),
    )
    .action(async (paths: string[], { cwd, strict, fix, format }: Options) => {
      tuneForShortRun();
      const { findings, fileCount, failures, fixCount } = fix
        ? await fixPaths(paths, cwd)
        : { ...(await checkPaths(paths, cwd)), fixCount: 0 };
      process.stdout.write(findingFormats[format](findings));
      const count = (severity: Severity): number => findings.filter((finding) => finding.severity === severity).length;
      const summary = `${counted(count("error"), "error")} and ${counted(count("warning"), "warning")} in ${counted(fileCount, "file")}${fix ? `; ${fixCount} fixed` : ""}.\n`;
      process.stderr.write(
        failures.map((failure) => `madxw: ${failure}\n`).join("") + (format === "text" ? summary : ""),
      );
      if (failures.length) process.exitCode = 2;
      else if (count("error") || (strict && count("warning"))) process.exitCode = 1;
    });
}
