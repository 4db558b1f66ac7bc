// A job is executed twice: at once for diagnostics, and then with the results of TWISS, MATCH and the last run.
import { effectsOf } from "../../core/catalog";
import { opticsAnswers } from "../../core/lattice";
import { environmentOf, interpretInSteps, LastRun, Model, type Steps } from "../../core/model";
import { SourceStore } from "../../core/project";

const READS_TABLE = /\btab(?:le|index|string)\s*\(/i;

/** Whether our own optics could tell more of a job than its first execution has. */
export function readsResults(model: Model): boolean {
  return (
    model.questions.asked.size > 0 ||
    model.commands.some(({ name }) => name === "savebeta" || name === "fill" || effectsOf(name).minimiser) ||
    model.formulas.some(({ text }) => READS_TABLE.test(text))
  );
}

export function* interpretWithResults(quick: Model, store: SourceStore, lastRun: LastRun | undefined): Steps<Model> {
  const model = yield* interpretInSteps(quick.job, {
    ...environmentOf(quick.job, store),
    answers: [...(lastRun ? [lastRun] : []), opticsAnswers],
    preparesAnswers: readsResults(quick),
  });
  // No request waits for optics that the job itself has not needed.
  model.questions.mayWait = false;
  return model;
}
