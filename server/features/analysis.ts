import { checkInSteps, type Finding } from "../../core/checks";
import { environmentOf, updateInSteps, type Model, type Steps } from "../../core/model";
import { PythonFile, letOthersRun, type Config, type Job, type SourceStore } from "../../core/project";
import { checkPython } from "./python";

/** How long work runs before waiting requests are let in. */
const SLICE_MS = 4;

export interface Analysis {
  model: Model;
  findings: readonly Finding[];
}

/** With `previous`, the last analysis of the job, it does only what the edits since then make necessary. */
export function analyseInSteps(
  job: Job,
  store: SourceStore,
  rules: Config["rules"],
  previous?: Analysis,
): Steps<Analysis> {
  return updateInSteps(job, environmentOf(job, store), previous?.model, function* (model) {
    const file = model.files.get(job.file)?.file;
    const checking = file instanceof PythonFile ? checkPython(file, job, store, rules) : checkInSteps(model, rules);
    return { model, findings: yield* checking };
  });
}

/** Drives work to its end, letting requests in as it goes. Undefined if it was no longer wanted. */
export async function runInSlices<T>(steps: Steps<T>, isWanted: () => boolean = () => true): Promise<T | undefined> {
  for (let sliceStart = performance.now(); ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - sliceStart < SLICE_MS) continue;
    await letOthersRun();
    if (!isWanted()) return undefined;
    sliceStart = performance.now();
  }
}
