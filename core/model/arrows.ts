import { HOLE, type AttributeName } from "../../grammars/madx";
import { findCommand, type CommandFacts } from "../catalog";
import type { Scope } from "./scope";

export type ArrowFault =
  | { kind: "no-owner" }
  | { kind: "no-attribute" | "not-number"; facts: CommandFacts }
  | { kind: "element-named-beam" }
  | { kind: "other-beam"; sequences: string[] };

/** Why `owner->attribute` does not reach what it seems to name. MAD-X then reads 0, or assigns nothing. */
export function arrowFault(
  scope: Scope,
  { owner, attribute }: AttributeName,
  assigned: boolean,
): ArrowFault | undefined {
  if ((owner.key + attribute.key).includes(HOLE)) return undefined;
  const element = scope.element(owner.key) ?? scope.block(owner.key);
  const isBeam = owner.key.startsWith("beam");
  if (isBeam && element) return { kind: "element-named-beam" };
  const facts = element ? element.facts : findCommand(isBeam ? "beam" : owner.key);
  if (!facts) {
    const mayExist =
      element ?? scope.incomplete ?? scope.model.labels.get(owner.key) ?? scope.model.partlyKnownAssignments[0];
    return mayExist ? undefined : { kind: "no-owner" };
  }
  const type = facts.attributes.get(attribute.key)?.type;
  const isDerived =
    !assigned &&
    (/^(rhoinv|blen)$/.test(attribute.key) || (facts.name === "multipole" && /^k\d+.*l$/.test(attribute.key)));
  if (element?.unknown || (element && scope.staleSince(element.step))) return undefined;
  if (!type && !isDerived) return { kind: "no-attribute", facts };
  if (type && type !== "real" && type !== "integer" && type !== "logical") return { kind: "not-number", facts };
  if (!isBeam || assigned || scope.incomplete) return undefined;
  // With no beam of its own the default beam is read, and nothing has set that.
  const sequences = scope.model.beams.keys().filter((key) => key && scope.beam(key).site);
  return !scope.beam(owner.key.split("%")[1]).site && sequences.length ? { kind: "other-beam", sequences } : undefined;
}

export function isArrowSound(scope: Scope, name: AttributeName, assigned: boolean): boolean {
  return arrowFault(scope, name, assigned) === undefined;
}
