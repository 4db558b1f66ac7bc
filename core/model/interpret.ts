import type { Job } from "../project";
import { runFile } from "./execution";
import { Interpreter, type Environment, type Steps } from "./interpreter";
import { Model, predefinedVariable } from "./model";
import { Reuse } from "./reuse";
import { reportUnended } from "./sequences";
import { checkUnexecuted } from "./unexecuted";
import { Unknown } from "./value";

/** Each half-typed name leaves a slot behind. Past this many slots for each one in use, the job starts afresh. */
const MAX_SLOTS_PER_VALUE = 4;

/** For this many edits, a model is remembered whose successors have lost most of the job. */
const MAX_EDITS_TO_RESTORE = 200;

/** While the name in a CALL is half typed, the model that still had the file is the better one to reuse. */
const fullerModels = new WeakMap<Model, { model: Model; edits: number }>();

/** Executes a job without MAD-X. It reads files, and does nothing else outside the model. */
export function interpretInSteps(job: Job, environment: Environment): Steps<Model> {
  const model = new Model(job);
  return run(new Interpreter(model, environment, new Reuse(model, undefined, false)));
}

export function interpret(job: Job, environment: Environment): Model {
  return finish(interpretInSteps(job, environment));
}

/**
 * Gives the same model as `interpret`, but executes only the statements that differ from those of `previous` or read
 * something that does. Then it does `andThen`. Once that has finished, places in `previous` lead to the new texts.
 */
export function* updateInSteps<T>(
  job: Job,
  environment: Environment,
  previous: Model | undefined,
  andThen: (model: Model) => Steps<T>,
): Steps<T> {
  const fuller = previous && fullerModels.get(previous);
  const candidate = fuller?.model ?? previous;
  const earlier = candidate && canReuse(candidate, job) ? candidate : undefined;
  const model = new Model(job, earlier);
  const reuse = new Reuse(model, earlier, true, environment.lastStep);
  const steps = (function* (): Steps<T> {
    yield* run(new Interpreter(model, environment, reuse));
    const edits = (fuller?.edits ?? 0) + 1;
    if (earlier && 2 * model.fileStatements.length < earlier.fileStatements.length && edits < MAX_EDITS_TO_RESTORE)
      fullerModels.set(model, { model: earlier, edits });
    return yield* andThen(model);
  })();
  for (let isDone = false; ; yield) {
    reuse.showTexts("after");
    try {
      const step = steps.next();
      if ((isDone = step.done === true)) return step.value;
    } finally {
      if (!isDone) reuse.showTexts("before");
    }
  }
}

export function update(job: Job, environment: Environment, previous?: Model): Model {
  return finish(
    updateInSteps(job, environment, previous, function* (model) {
      yield;
      return model;
    }),
  );
}

export function finish<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function canReuse({ job: previousJob, store }: Model, job: Job): boolean {
  return (
    JSON.stringify(previousJob) === JSON.stringify(job) &&
    store.slots.keys.length < MAX_SLOTS_PER_VALUE * store.size + 1000
  );
}

function* run(interpreter: Interpreter): Steps<Model> {
  const { model, environment } = interpreter;
  model.questions.answers = environment.answers ?? [];
  for (const [key, given] of environment.overrides ?? []) {
    const override = typeof given === "number" ? { value: given } : given;
    model.overrides.set(key, override);
    if (!override.statement && !key.includes("->") && !model.variables.has(key))
      model.variables.set(key, predefinedVariable(key, override.value, false));
  }
  if (model.job.isFragment)
    interpreter.startAfterUnseenCode(new Unknown("fragment", "the job that this file belongs to is not known"));
  yield* runFile(interpreter, environment.load(model.job.file), undefined, 0);
  if (environment.lastStep !== undefined) return model;
  if (model.state.openSequence) reportUnended(interpreter, false);
  checkUnexecuted(interpreter);
  return model;
}
