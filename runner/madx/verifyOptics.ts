import { join } from "node:path";
import type { Engine } from "./findEngine";
import type { RunResult, RunSettings } from "./run";
import { UserError } from "../../core/project";
import type { MadxRun } from "../../core/lattice";

/** The table, and whatever the job writes, go into `folder`, so that the user's results stay as they are. */
export function runSettingsOf({ job, append, twissAttributes }: MadxRun, engine: Engine, folder: string): RunSettings {
  return {
    engine,
    job,
    append,
    twiss: { file: join(folder, "twiss.tfs"), attributes: twissAttributes },
    out: join(folder, "out"),
  };
}

/** The path of the run's table. Throws a UserError with MAD-X's own words if there is none. */
export function tableOfRun({ twissFile, problems }: RunResult): string {
  if (twissFile) return twissFile;
  const failure =
    problems.find(({ severity }) => severity === "fatal") ??
    problems.find(({ text }) => /unstable/i.test(text)) ??
    problems.at(-1);
  throw new UserError(`MAD-X computed no optics${failure ? `: ${failure.text}` : "."}`);
}
