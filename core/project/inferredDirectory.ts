import type { Step } from "./callIndex";
import { CONFIG_NAME } from "./config";
import { exists } from "./files";
import type { Job } from "./job";
import { dirname, join } from "./paths";
import { WorkingDirectory } from "./workingDirectory";

export const MAX_FOLDERS_ABOVE = 4;

/** For each CALL, whether it finds its file. */
function callsFound(steps: readonly Step[], job: Pick<Job, "cwd" | "pathMappings">): boolean[] {
  const directory = new WorkingDirectory(job);
  return steps.flatMap((step) => {
    const target = directory.follow(step);
    return target === undefined ? [] : exists(target);
  });
}

const isTopOfProject = (folder: string): boolean => [CONFIG_NAME, ".git"].some((name) => exists(join(folder, name)));

/** The job's own folder, or the nearest one above it from which its CALLs find the same files and more. */
export function inferDirectory(file: string, steps: readonly Step[], pathMappings: Job["pathMappings"]): string {
  let cwd = dirname(file);
  let found = callsFound(steps, { cwd, pathMappings });
  for (let folder = cwd, level = 0; level < MAX_FOLDERS_ABOVE; level++) {
    if (found.every(Boolean) || isTopOfProject(folder)) break;
    folder = dirname(folder);
    const [before, here] = [found, callsFound(steps, { cwd: folder, pathMappings })];
    const losesNone = before.every((isFound, index) => here[index] || !isFound);
    if (losesNone && here.some((isFound, index) => isFound && !before[index])) [cwd, found] = [folder, here];
  }
  return cwd;
}
