// The values of expressions. One that is unknown, or differs from one execution to the next, gets no hint.
import { bind, execOf, finish, gradeOf, isTaken, Scope, type Site, type Value } from "../../../core/model";
import type { ArgumentValue, Expression, Span } from "../../../grammars/madx";
import { findCommand, takesAttributes } from "../../../core/catalog";
import { valueText } from "../hover/markup";
import { unitOf } from "../hover/reference";
import { sitesByStart, whenUsed } from "../moments";
import type { Snapshot } from "../snapshot";
import type { Hint } from "./hint";

const DIGITS = 7;

interface Computed {
  value: ArgumentValue | undefined;
  end: number;
  isDeferred: boolean;
  unit?: string | undefined;
}

export function valueHints(snapshot: Snapshot, span: Span): Hint[] {
  const hints: Hint[] = [];
  for (const [site, again] of finish(sitesByStart(snapshot, span)).values()) {
    if (!site || again || (site.uncertainty && !isTaken(site.uncertainty)) || execOf(site)) continue;
    for (const computed of computedIn(site, new Scope(snapshot.model, site.step))) {
      const hint = isWorthAHint(computed.value) ? hintFor(snapshot, site, computed, computed.value) : undefined;
      if (hint) hints.push(hint);
    }
  }
  return hints;
}

function isWorthAHint(value: ArgumentValue | undefined): value is Expression {
  const kind = value?.kind === "negation" ? value.operand.kind : value?.kind;
  return kind === "name" || kind === "attribute" || kind === "binary" || kind === "call" || kind === "lookup";
}

function computedIn({ statement, step, file, base }: Site, scope: Scope): Computed[] {
  if (statement.kind === "assignment") {
    const { target, value, deferred } = statement;
    const end = statement.end - Number(file.text[base + statement.end - 1] === ";");
    const variable = target.kind === "name" ? scope.variable(target.key) : undefined;
    // MAD-X ignores an assignment to a constant, and cuts the value of an integer.
    if (target.kind === "name" && (variable?.step !== step || variable.integer)) return [];
    return [{ value, end, isDeferred: deferred && variable?.constant === false }];
  }
  if (statement.kind !== "command") return [];
  const { head, arguments: list } = statement;
  if (head.key === "value") return list.map(({ value, end }) => ({ value, end, isDeferred: false }));
  const facts = findCommand(head.key) ?? scope.element(head.key)?.facts;
  if (!facts || !takesAttributes(head.key)) return [];
  // Only an element keeps its deferred expressions, and `at` has a hint of its own.
  const keeps = facts.kind === "element";
  return bind(facts, list).bound.flatMap((bound): Computed[] => {
    if ((bound.kind !== "expression" && bound.kind !== "array") || (keeps && bound.attribute.name === "at")) return [];
    const isDeferred = bound.deferred && keeps;
    return bound.kind === "array"
      ? bound.value.map(({ value, end }) => ({ value, end, isDeferred }))
      : [{ value: bound.value, end: bound.argument.end, isDeferred, unit: unitOf(facts.name, bound.attribute.name) }];
  });
}

function hintFor(
  { model }: Snapshot,
  site: Site,
  { end, isDeferred, unit }: Computed,
  expression: Expression,
): Hint | undefined {
  const text = (value: Value): string => (gradeOf(value) === "unknown" ? "" : valueText(value, unit, DIGITS));
  let readsUnset = false;
  const observer = { unsetRead: () => (readsUnset = true), divisionByZero: () => {}, circle: () => {} };
  const here = text(new Scope(model, isDeferred ? site.step : site.step - 1, observer).evaluate(expression));
  const later = isDeferred ? whenUsed(new Scope(model, site.step)) : undefined;
  const then = later ? text(later.scope.evaluate(expression)) : here;
  const offset = site.base + end;
  if (then === here) return here ? { offset, label: here, tooltip: "The value at this point of the job." } : undefined;
  const moment = later?.use ? "at the next USE" : "at the end of the job";
  if (readsUnset || !here) return then ? { offset, label: `→ ${then}`, tooltip: `The value ${moment}.` } : undefined;
  return {
    offset,
    label: `${here} → ${then || "unknown"}`,
    tooltip: `The value at this point, and ${moment}.`,
  };
}
