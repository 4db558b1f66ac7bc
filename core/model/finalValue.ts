import type { Expression } from "../../grammars/madx";
import type { Model } from "./model";
import { Scope } from "./scope";
import type { Value } from "./value";

/** Evaluates expressions at the end of a job. Where it may end early, a value that changes after that is unknown. */
export function finalValues(model: Model): (expression: Expression) => Value {
  const end = new Scope(model);
  const exits = model.exits.map(({ step, unknown }) => ({ scope: new Scope(model, step), unknown }));
  return (expression) => {
    const value = end.evaluate(expression);
    if (typeof value !== "number") return value;
    return exits.find(({ scope }) => !Object.is(scope.evaluate(expression), value))?.unknown.withLikely(value) ?? value;
  };
}
