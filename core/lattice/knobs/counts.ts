// A count, such as the number of cells, gets no slider: between two whole numbers there is no machine.
import { visitValue, type ArgumentValue } from "../../../grammars/madx";
import { inputsOf, type Variable } from "../../model";
import type { Drive } from "./drives";

const NAMES_A_COUNT =
  /^(n|n[br]|no|num|number)[._]?(of[._]?)?(cell|bend|dip|quad|sext|mag|slice|period|super|sector|arc|turn|fodo)|[._]count$/;
const WHOLE_TURN = /^(pi|twopi)$/;

/** A whole number is a count if its name says so, or if a bending angle is a whole turn divided by it. */
export function countsAmong(drives: ReadonlyMap<Variable, Drive[]>, valueOf: (key: string) => unknown): Set<string> {
  const definitions = new Map<string, ArgumentValue>();
  const angles = new Set<ArgumentValue>();
  for (const [{ key, site }, each] of drives) {
    if (site?.statement.kind !== "assignment") continue;
    definitions.set(key, site.statement.value);
    for (const drive of each.filter(isAngle)) angles.add(drive.written).add(site.statement.value);
  }
  const divisors = new Set([...angles].flatMap(divisorsOfTurn));
  // With `nbends = 2*ncells`, both are counts.
  for (const key of divisors) for (const name of namesIn(definitions.get(key))) divisors.add(name);
  const isWhole = (key: string): boolean => Number.isInteger(valueOf(key)) && Number(valueOf(key)) > 0;
  return new Set(
    [...definitions.keys()].filter((key) => (divisors.has(key) || NAMES_A_COUNT.test(key)) && isWhole(key)),
  );
}

function isAngle({ attribute, order }: Drive): boolean {
  return attribute === "angle" || (attribute === "knl" && order === 0);
}

function namesIn(value: ArgumentValue | undefined): string[] {
  return inputsOf(value).flatMap((input) => (input.kind === "name" ? input.key : []));
}

/** The names below the line in `twopi/(2*ncells)` and in `2*pi/ncells/nbends`. */
function divisorsOfTurn(value: ArgumentValue): string[] {
  const found: string[] = [];
  visitValue(value, (node) => {
    if (node.kind === "binary" && node.operator === "/" && isShareOfTurn(node.left)) found.push(...namesIn(node.right));
  });
  return found;
}

function isShareOfTurn(value: ArgumentValue): boolean {
  if (value.kind === "negation") return isShareOfTurn(value.operand);
  if (value.kind !== "binary") return WHOLE_TURN.test(value.kind === "name" ? value.key : "");
  if (value.operator === "/") return isShareOfTurn(value.left);
  const names = namesIn(value);
  return value.operator === "*" && names.length === 1 && WHOLE_TURN.test(names[0]!);
}
