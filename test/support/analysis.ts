import { join } from "node:path";
import { parseExpression } from "../../grammars/madx/script";
import { analyseInSteps } from "../../server/features/analysis";
import { finalValues } from "../../core/model/finalValue";
import { finish } from "../../core/model/interpret";
import { configFor, jobFor } from "../../core/project/job";
import { SourceStore } from "../../core/project/sourceStore";
import { tempFolder } from "./paths";

/** Analyses a job on disk. `value` is the number at the end of the job, or null if it is unknown. */
export function analyseFile(path) {
  const { model, findings } = finish(analyseInSteps(jobFor(path), new SourceStore(), configFor(path).rules));
  const evaluate = finalValues(model);
  const value = (text) => {
    const result = evaluate(parseExpression(text));
    return typeof result === "number" ? result : null;
  };
  const alarms = findings.filter(({ severity }) => severity === "error" || severity === "warning");
  return { model, findings, alarms, value, path };
}

/** Analyses a script as `job.madx`, with other files beside it. */
export function analyse(source, files = {}) {
  return analyseFile(join(tempFolder({ ...files, "job.madx": source }), "job.madx"));
}

/** Whether two numbers agree to a relative tolerance. */
export function agree(ours, theirs, tolerance = 1e-12) {
  return Object.is(ours, theirs) || Math.abs(ours - theirs) <= tolerance * Math.abs(theirs);
}
