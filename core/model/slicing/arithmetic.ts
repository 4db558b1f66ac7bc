// Slices follow the variables of their thick element, so their values are expressions wherever the element's are.
import type { Binary, Expression } from "../../../grammars/madx";
import { applyOperator } from "../arithmetic";
import { Formula, type Quantity } from "../entities";
import type { Scope } from "../scope";
import { calculate, Unknown } from "../value";

const NOWHERE = { start: 0, end: 0 };

export function combined(scope: Scope, left: Quantity, operator: Binary["operator"], right: Quantity): Quantity {
  const formula = [left, right].find((each) => each instanceof Formula);
  if (!formula) return calculate((a, b) => applyOperator(operator, a, b), scope.resolve(left), scope.resolve(right));
  if (left instanceof Unknown) return left.withLikely(undefined);
  if (right instanceof Unknown) return right.withLikely(undefined);
  const expression: Binary = { ...NOWHERE, kind: "binary", operator, left: nodeOf(left), right: nodeOf(right) };
  return new Formula(expression, `${textOf(left)}${operator}${textOf(right)}`, formula.site, true);
}

export function dividedBy(scope: Scope, whole: Quantity, count: number): Quantity {
  return count === 1 ? whole : combined(scope, whole, "/", count);
}

/** The arc over a chord. MAD-X takes only six digits of an angle that is a plain number. */
export function arcOver(scope: Scope, chord: Quantity, angle: Quantity): Quantity {
  const half = combined(scope, typeof angle === "number" ? Number(angle.toPrecision(6)) : angle, "*", 0.5);
  if (!(half instanceof Formula))
    return combined(
      scope,
      chord,
      "/",
      calculate((x) => Math.sin(x) / x, half),
    );
  const callee = { ...NOWHERE, text: "sinc", key: "sinc" };
  const call: Expression = { ...NOWHERE, kind: "call", callee, argument: half.expression };
  return combined(scope, chord, "/", new Formula(call, `sinc(${half.text})`, half.site, true));
}

function nodeOf(quantity: number | Formula): Expression {
  return quantity instanceof Formula ? quantity.expression : { ...NOWHERE, kind: "number", value: quantity };
}

function textOf(quantity: number | Formula): string {
  const text = quantity instanceof Formula ? quantity.text : String(quantity);
  return /^[\w.]+$/.test(text) ? text : `(${text})`;
}
