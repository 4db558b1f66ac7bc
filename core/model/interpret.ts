import type { Job } from "../project/job";
import { runFile } from "./execution";
import { Interpreter, type Environment, type Steps } from "./interpreter";
import { Model } from "./model";
import { reportUnended } from "./sequences";
import { checkUnexecuted } from "./unexecuted";
import { Unknown } from "./value";

/** Executes a job without MAD-X. It reads files, and does nothing else outside the model. */
export function* interpretInSteps(job: Job, environment: Environment): Steps<Model> {
  const model = new Model(job);
  const interpreter = new Interpreter(model, environment);
  for (const [key, value] of environment.overrides ?? []) {
    if (key.includes("->") || model.variables.has(key)) continue;
    model.variables.set(key, {
      name: key,
      key,
      step: -1,
      previous: undefined,
      site: undefined,
      origin: "predefined",
      value,
      constant: false,
      integer: false,
      wasRead: false,
    });
  }
  if (job.isFragment)
    interpreter.startAfterUnseenCode(new Unknown("fragment", "the job that this file belongs to is not known"));
  yield* runFile(interpreter, environment.load(job.file), undefined, 0);
  if (interpreter.openSequence) reportUnended(interpreter, false);
  checkUnexecuted(interpreter);
  return model;
}

export function finish<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export function interpret(job: Job, environment: Environment): Model {
  return finish(interpretInSteps(job, environment));
}
