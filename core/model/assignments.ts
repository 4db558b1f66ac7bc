import type { Assignment, AttributeName } from "../../grammars/madx/ast";
import { HOLE } from "../../grammars/madx/placeholders";
import { findCommand } from "../catalog/catalog";
import { isArrowSound } from "./arrows";
import { KINEMATICS } from "./beam";
import type { Quantity } from "./entities";
import { illegalValue, MAX_VARIABLE_NAME, quantityOf } from "./expressions";
import type { Machine } from "./machine";
import { NEVER } from "./site";
import { Unknown, type Value } from "./value";

export function assign(machine: Machine, statement: Assignment): void {
  const { target, prefixes, deferred } = statement;
  const constant = prefixes.at(-1)?.key === "const";
  const isFrozen = constant || target.kind === "attribute";
  const override = machine.environment.overrides?.get(
    target.kind === "name" ? target.key : `${target.owner.key}->${target.attribute.key}`,
  );
  const value =
    override ?? quantityOf(machine, statement.value, statement.text, deferred && !isFrozen) ?? illegalValue(machine);
  if (target.kind === "attribute") {
    if (deferred && statement.value.kind !== "number")
      machine.report("frozen-formula", statement.operator, { of: "arrow" });
    if (machine.site.step !== NEVER) assignAttribute(machine, target, value as Value);
    return;
  }
  if (prefixes.length === 0 && findCommand(target.key)) {
    machine.report("protected-name", target, { word: target, as: "variable" });
    if (!deferred && findCommand(target.key)?.kind === "command") machine.fatal();
    return machine.loseTrack(illegalValue(machine));
  }
  const isTooLong = target.key.length > MAX_VARIABLE_NAME;
  if (isTooLong) machine.report("long-name", target, { word: target, limit: MAX_VARIABLE_NAME, of: "variable" });
  if (machine.site.step === NEVER) return void machine.model.unexecutedNames.add(target.key);

  const previous = machine.scope.variable(target.key);
  if (previous?.constant) {
    // Reading a file of constants twice loses nothing.
    const isHarmless =
      previous.site !== undefined &&
      (previous.value === value || value instanceof Unknown || previous.value instanceof Unknown);
    if (!isHarmless) machine.report("constant-assigned", target, { word: target, definition: previous.site });
    return;
  }
  const integer = prefixes[0]?.key === "int";
  machine.setVariable(
    target,
    "assignment",
    isTooLong ? illegalValue(machine) : integer ? asInteger(value, statement) : value,
    constant,
    integer,
  );
}

/** MAD-X makes 0 of a computed value that is too large for an integer. */
function asInteger(value: Quantity, { value: expression }: Assignment): Quantity {
  return typeof value === "number" && expression.kind !== "number" && !(Math.abs(value) < 2e9) ? 0 : value;
}

export function assignAttribute(machine: Machine, name: AttributeName, given: Value): void {
  const { scope, site, model } = machine;
  const { owner, attribute } = name;
  const value = site.doubt ?? given;
  if ((owner.key + attribute.key).includes(HOLE)) return machine.setVaguely(`${owner.key}->${attribute.key}`);
  if (!isArrowSound(scope, name, true)) machine.report("bad-arrow", name, { name, assigned: true });
  if (owner.key.startsWith("beam")) {
    const sequence = owner.key.split("%")[1] ?? "";
    const key = model.beams.has(sequence) ? sequence : "";
    const previous = scope.beam(key);
    if (!Object.hasOwn(previous.values, attribute.key)) return;
    if ([...KINEMATICS, "mass", "charge"].includes(attribute.key))
      machine.report("beam-arrow", name, { attribute: attribute.key });
    const stale = scope.staleSince(previous.step);
    const values = Object.fromEntries(
      Object.entries(previous.values).map(([each, old]) => [each, each === attribute.key ? value : (stale ?? old)]),
    );
    model.beams.set(key, { ...previous, step: machine.now, previous, values });
    return;
  }
  const element = scope.element(owner.key) ?? scope.block(owner.key);
  const type = element?.facts ? element.facts.attributes.get(attribute.key)?.type : "real";
  if (!element || (type !== "real" && type !== "integer" && type !== "logical")) return;
  if (value instanceof Unknown && !(scope.setting(element, attribute.key)?.value instanceof Unknown)) machine.lost++;
  element.settings.push({ attribute: attribute.key, value, site, argument: undefined });
  scope.forget();
}
