// What follows a variable, through any chain of deferred expressions.
import { dependenciesOf, formulasIn, type Element, type Scope, type Setting } from "../../../core/model";
import { beforeSlicing, descendantsOf } from "./lineage";

export interface Dependents {
  variables: string[];
  /** The names of the elements, by the attribute that follows. */
  elements: Map<string, string[]>;
}

export function dependentsOf(scope: Scope, key: string): Dependents {
  const { model } = scope;
  const { names, formulas } = dependenciesOf(model).followersOf(scope, key);
  const follows = (setting: Setting | undefined): boolean =>
    formulasIn(setting?.value).some((formula) => formulas.has(formula));
  const variables = model.variables.values().flatMap((variable) => (names.has(variable.key) ? variable.name : []));

  // Going by the formulas is far quicker than asking each element for each attribute.
  const owners = new Set<Element>();
  for (const { site } of formulas) {
    const { statement } = site;
    const owner = statement.kind === "command" && beforeSlicing(scope.element((statement.label ?? statement.head).key));
    if (owner) owners.add(owner);
  }
  const attributes = new Set<string>();
  for (const owner of owners)
    for (const setting of model.settingsOf(owner)) if (follows(setting)) attributes.add(setting.attribute);
  const family = owners.size ? [...new Set([...owners, ...descendantsOf(scope, owners)])] : [];
  const elements = new Map<string, string[]>();
  for (const attribute of attributes) {
    const driven = family.filter((element) => follows(scope.setting(element, attribute))).map(({ name }) => name);
    if (driven.length) elements.set(attribute, driven);
  }
  return { variables, elements };
}
