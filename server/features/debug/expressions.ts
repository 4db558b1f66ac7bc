// The expressions and conditions that the user types while debugging.
import { compare, Estimate, estimatedOr, Scope, type Value } from "../../../core/model";
import { parseScript, statementsOf } from "../../../grammars/madx";
import { valueText } from "../hover/markup";

/** A condition as IF takes it. Its test gives undefined where that is not known. Undefined if the text is none. */
export function typedCondition(text: string): ((scope: Scope) => boolean | undefined) | undefined {
  const [first] = statementsOf(parseScript(`if (${text}) { };\n`));
  const condition = first && "condition" in first.statement ? first.statement.condition : undefined;
  const terms = condition?.terms.filter((term) => term.kind === "comparison") ?? [];
  if (!condition?.legal || first!.statement.isBroken || !terms.length || terms.length < condition.terms.length)
    return undefined;
  const settling = condition.joiner === "||";
  return (scope) => {
    const truths = terms.map(({ operator, left, right }) => {
      const [a, b] = [left, right].map((side) => estimatedOr(scope.evaluate(side), undefined));
      return a === undefined || b === undefined ? undefined : compare(operator, a, b);
    });
    if (truths.includes(settling)) return settling;
    return truths.includes(undefined) ? undefined : !settling;
  };
}

/** A value that is not exact says why. */
export function debugText(value: Value): string {
  const text = valueText(value, undefined, 12);
  if (typeof value === "number" || value instanceof Estimate) return text;
  const offer = value.cause === "run" || value.cause === "match" ? ". Run the job, then restart, to see it" : "";
  return `${text}, because ${value.reason}${offer}`;
}
