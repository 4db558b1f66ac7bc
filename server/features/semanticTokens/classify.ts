// Only what a grammar cannot tell gets a token: the user's names.
import { findCommand } from "../../../core/catalog";
import { asOf, Formula, type Model, type Site } from "../../../core/model";
import type { Occurrence } from "../occurrences/occurrences";
import { Modifier, type TokenType } from "./legend";

/** `site` is the last execution of the name's statement, if it has any. */
export function classify(name: Occurrence, model: Model, site: Site | undefined): [TokenType, number] | undefined {
  const { kind, key, access } = name;
  const declared = access === "definition" ? Modifier.declaration : 0;
  switch (kind) {
    case "variable":
      return ["variable", declared | variableModifiers(name, model, site)];
    case "element":
      return findCommand(key) || !(declared || model.elements.getByKey(key)) ? undefined : ["element", declared];
    case "block":
      return ["element", declared];
    case "sequence":
    case "macro":
    case "table":
    case "column":
      return [kind, declared];
    case "label":
      return ["macro", declared];
    case "macroParameter":
    case "lineParameter":
      return ["parameter", declared];
    default:
      return undefined;
  }
}

function variableModifiers({ key, access, isDeferred }: Occurrence, model: Model, site: Site | undefined): number {
  const latest = model.variables.getByKey(key);
  const here = site && asOf(latest, site.step);
  const isSetHere = here !== undefined && here.origin !== "read";
  // A deferred expression may well read what is set later.
  const variable = isSetHere || (site && !isDeferred && access === "read") ? here : latest;
  if (!variable || variable.origin === "read") {
    const mayBeSet = model.incompleteFrom ?? model.partlyKnownAssignments.find(({ pattern }) => pattern.test(key));
    return access !== "read" || mayBeSet || model.unexecutedNames.has(key) ? 0 : Modifier.unset;
  }
  const statement = variable.site?.statement;
  const deferred = variable.value instanceof Formula || (statement?.kind === "assignment" && statement.deferred);
  const formula = deferred ? Modifier.deferred : 0;
  return (variable.constant ? Modifier.readonly : formula) | (variable.step < 0 ? Modifier.defaultLibrary : 0);
}
