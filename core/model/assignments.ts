import { HOLE, parseExpression, type Assignment, type AttributeName } from "../../grammars/madx";
import { findCommand } from "../catalog";
import { assignedUnder, isNotTaken } from "./answers/assumption";
import { isArrowSound } from "./arrows";
import { KINEMATICS } from "./beam";
import { Formula, type Quantity } from "./entities";
import { illegalValue, MAX_VARIABLE_NAME, quantityOf } from "./expressions";
import type { Interpreter } from "./interpreter";
import { NEVER } from "./site";
import { Unknown, type Value } from "./value";

export function assign(interpreter: Interpreter, statement: Assignment): void {
  const { target, prefixes, deferred } = statement;
  const constant = prefixes.at(-1)?.key === "const";
  const isFrozen = constant || target.kind === "attribute";
  const override = interpreter.model.overrides.getByKey(
    target.kind === "name" ? target.key : `${target.owner.key}->${target.attribute.key}`,
  );
  const value =
    (override && (override.statement ?? statement) === statement ? override.value : undefined) ??
    quantityOf(interpreter, statement.value, statement.text, deferred && !isFrozen) ??
    illegalValue(interpreter);
  if (target.kind === "attribute") {
    if (deferred && statement.value.kind !== "number")
      interpreter.report("frozen-formula", statement.operator, { of: "arrow" });
    if (interpreter.site.step !== NEVER) assignAttribute(interpreter, target, value as Value);
    return;
  }
  if (prefixes.length === 0 && findCommand(target.key)) {
    interpreter.report("protected-name", target, { word: target, as: "variable" });
    if (!deferred && findCommand(target.key)?.kind === "command") interpreter.fatal();
    return interpreter.markIncomplete(illegalValue(interpreter));
  }
  const isTooLong = target.key.length > MAX_VARIABLE_NAME;
  if (isTooLong) interpreter.report("long-name", target, { word: target, limit: MAX_VARIABLE_NAME, of: "variable" });
  if (interpreter.site.step === NEVER) return void interpreter.model.unexecutedNames.add(target.key);

  const previous = interpreter.scope.variable(target.key);
  if (previous?.constant) {
    // Reading a file of constants twice loses nothing.
    const isHarmless =
      previous.site !== undefined &&
      (previous.value === value || value instanceof Unknown || previous.value instanceof Unknown);
    if (!isHarmless) interpreter.report("constant-assigned", target, { word: target, definition: previous.site });
    return;
  }
  const integer = prefixes[0]?.key === "int";
  const stored = integer ? asInteger(value, statement) : value;
  interpreter.setVariable(target, "assignment", isTooLong ? illegalValue(interpreter) : stored, constant, integer);
}

/** MAD-X makes 0 of a computed value that is too large for an integer. */
function asInteger(value: Quantity, { value: expression }: Assignment): Quantity {
  return typeof value === "number" && expression.kind !== "number" && !(Math.abs(value) < 2e9) ? 0 : value;
}

/** For a command that sets a variable or `element->attribute` whose name it is given. */
export function setByCommand(interpreter: Interpreter, key: string, value: Quantity): void {
  const { scope, site } = interpreter;
  const name = key.includes("->") ? parseExpression(key) : undefined;
  if (name?.kind === "attribute") {
    const { start, end } = site.statement;
    assignAttribute(interpreter, { ...name, start, end }, value instanceof Formula ? scope.resolve(value) : value);
  } else if (!scope.variable(key)?.constant)
    interpreter.setVariable({ text: scope.variable(key)?.name ?? key, key }, "command", value);
}

export function assignAttribute(interpreter: Interpreter, name: AttributeName, given: Value): void {
  const { scope, site, model } = interpreter;
  const { owner, attribute } = name;
  const before = isNotTaken(site.uncertainty) ? scope.evaluate(name) : 0;
  const value = site.uncertainty
    ? (assignedUnder(site.uncertainty, `${owner.key}->${attribute.key}`, given, before) as Value)
    : given;
  if ((owner.key + attribute.key).includes(HOLE))
    return interpreter.setPartlyKnownName(`${owner.key}->${attribute.key}`);
  if (!isArrowSound(scope, name, true)) interpreter.report("bad-arrow", name, { name, assigned: true });
  if (owner.key.startsWith("beam")) {
    const sequence = owner.key.split("%")[1] ?? "";
    const key = model.beams.has(sequence) ? sequence : "";
    const previous = scope.beam(key);
    if (!Object.hasOwn(previous.values, attribute.key)) return;
    if ([...KINEMATICS, "mass", "charge"].includes(attribute.key))
      interpreter.report("beam-arrow", name, { attribute: attribute.key });
    const stale = scope.staleSince(previous.step);
    const values = Object.fromEntries(
      Object.entries(previous.values).map(([each, old]) => [each, each === attribute.key ? value : (stale ?? old)]),
    );
    model.beams.set(key, { ...previous, step: interpreter.now, previous, values });
    return;
  }
  const element = scope.element(owner.key) ?? scope.block(owner.key);
  const type = element?.facts ? element.facts.attributes.get(attribute.key)?.type : "real";
  if (!element || (type !== "real" && type !== "integer" && type !== "logical")) return;
  interpreter.updateElement(element, [{ attribute: attribute.key, value, site, argument: undefined }]);
}
