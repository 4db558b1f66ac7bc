// Values as text that means the same in a script of its own.
import type { Expression } from "../../../grammars/madx";
import { Formula, Unknown, type Quantity, type Scope, type Setting, type Value } from "../../model";
import { UserError } from "../../project";

export function numberText(what: string, value: Value): string {
  if (value instanceof Unknown)
    throw new UserError(`Cannot export the lattice: ${what} is not known, because ${value.reason}.`);
  if (!Number.isFinite(value)) throw new UserError(`Cannot export the lattice: ${what} is ${value}.`);
  return String(value);
}

export const quoted = (text: string): string => (text.includes('"') ? `'${text}'` : `"${text}"`);

/** `name=value` for a command. Random numbers stay expressions, for MAD-X to draw as it does in the job. */
export function commandArgument(
  scope: Scope,
  { attribute, value, argument }: Setting,
  type: string | undefined,
): string {
  if (typeof value === "string") return `${attribute}=${quoted(value)}`;
  if (type === "logical") return `${attribute}=${value !== 0}`;
  const items = Array.isArray(value) ? (value as Quantity[]) : [value as Quantity];
  const written =
    argument?.value?.kind === "array" ? argument.value.items.map((item) => item.value) : [argument?.value];
  const texts = items.map((item, index) => {
    const result = scope.resolve(item);
    if (!(result instanceof Unknown && result.cause === "random")) return numberText(attribute, result);
    return closedForm(scope, item instanceof Formula ? item.expression : (written[index] as Expression));
  });
  const operator = argument?.operator === ":=" ? ":=" : "=";
  return `${attribute}${operator}${Array.isArray(value) ? `{${texts.join(", ")}}` : texts[0]}`;
}

function closedForm(scope: Scope, expression: Expression): string {
  const value = scope.evaluate(expression);
  if (typeof value === "number") return `(${numberText("an error", value)})`;
  if (expression.kind === "negation") return `(-${closedForm(scope, expression.operand)})`;
  if (expression.kind === "binary")
    return `(${closedForm(scope, expression.left)}${expression.operator}${closedForm(scope, expression.right)})`;
  if (expression.kind === "call")
    return `${expression.callee.key}(${expression.argument ? closedForm(scope, expression.argument) : ""})`;
  const formula = expression.kind === "name" ? scope.variable(expression.key)?.value : undefined;
  if (formula instanceof Formula) return closedForm(scope, formula.expression);
  return numberText(expression.kind === "name" ? expression.text : "an error", value);
}
