import { locate, madxString, type Job, type WorkingDirectory } from "../../../core/project";
import type { Rewriter } from "./rewriter";
import { argumentOf, commandOf, stringOf, type SourceStatement } from "./source";

const PATH_ATTRIBUTES: Record<string, string> = { call: "file", readtable: "file", readmytable: "file", chdir: "dir" };

/** Sends the statement's path where madx.json maps it. Returns whether it is mapped. */
export function mapPath(
  statement: SourceStatement,
  directory: WorkingDirectory,
  job: Job,
  rewriter: Rewriter,
): boolean {
  const command = commandOf(statement);
  const argument = Object.hasOwn(PATH_ATTRIBUTES, command) && argumentOf(statement, PATH_ATTRIBUTES[command]!);
  if (!argument || !argument.value) return false;
  const name = stringOf(argument);
  const path = directory.resolve(name, command);
  const isMapped =
    Object.values(job.pathMappings).some((to) => path.startsWith(to)) && path !== locate(name, directory.path);
  if (isMapped) rewriter.replace(statement, madxString(path), argument.value);
  return isMapped;
}
