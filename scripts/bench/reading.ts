import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { madxExecutable } from "../../test/support/paths";
import { measureProcess, type Cost } from "./measure";

/** What MAD-X needs to read the job.madx of a folder, up to its TWISS. Its time is the T of the targets. */
export function madxReading(cwd: string, runs = 3): Cost {
  writeFileSync(join(cwd, "use.txt"), readFileSync(join(cwd, "job.madx"), "utf8").replace(/^twiss.*/m, ""));
  return measureProcess([madxExecutable(), "use.txt"], { cwd, runs });
}
