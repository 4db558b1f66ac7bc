// What follows a variable, through any chain of deferred expressions.
import { visitValue, type Expression } from "../../../grammars/madx";
import { Formula, MAX_FORMULA_DEPTH, type Element, type Scope } from "../../../core/model";
import { beforeSlicing, descendantsOf } from "./lineage";

export interface Dependents {
  variables: string[];
  /** The names of the elements, by the attribute that follows. */
  elements: Map<string, string[]>;
}

export function dependentsOf(scope: Scope, key: string): Dependents {
  const follower = new Follower(scope, key);
  const found: Dependents = { variables: [], elements: new Map() };
  for (const variable of scope.model.variables.values())
    if (variable.key !== key && follower.variableFollows(variable.key)) found.variables.push(variable.name);

  // Going by the formulas is far quicker than asking each element for each attribute.
  const owners = new Set<Element>();
  for (const formula of scope.model.formulas) {
    if (!follower.reads(formula.expression)) continue;
    const { statement } = formula.site;
    const owner = statement.kind === "command" && beforeSlicing(scope.element((statement.label ?? statement.head).key));
    if (owner) owners.add(owner);
  }
  const attributes = new Set<string>();
  for (const owner of owners)
    for (const { attribute, value } of scope.model.settingsOf(owner))
      if (follower.follows(value)) attributes.add(attribute);
  const family = owners.size ? [...new Set([...owners, ...descendantsOf(scope, owners)])] : [];
  for (const attribute of attributes) {
    const driven = family.filter((element) => follower.follows(scope.setting(element, attribute)?.value));
    if (driven.length)
      found.elements.set(
        attribute,
        driven.map(({ name }) => name),
      );
  }
  return found;
}

class Follower {
  private readonly known = new Map<string, boolean>();
  private depth = 0;

  constructor(
    private readonly scope: Scope,
    key: string,
  ) {
    this.known.set(key, true);
  }

  variableFollows(key: string): boolean {
    return this.known.get(key) ?? this.settle(key, this.scope.variable(key)?.value);
  }

  follows(value: unknown): boolean {
    if (value instanceof Formula) return this.reads(value.expression);
    return Array.isArray(value) && value.some((item) => this.follows(item));
  }

  reads(expression: Expression): boolean {
    if (expression.kind === "name") return this.variableFollows(expression.key);
    let follows = false;
    visitValue(expression, (node) => {
      if (node.kind === "name") follows ||= this.variableFollows(node.key);
      else if (node.kind === "attribute") follows ||= this.attributeFollows(node.owner.key, node.attribute.key);
    });
    return follows;
  }

  private attributeFollows(owner: string, attribute: string): boolean {
    const key = `${owner}->${attribute}`;
    const element = this.scope.element(owner);
    return this.known.get(key) ?? this.settle(key, element && this.scope.setting(element, attribute)?.value);
  }

  private settle(key: string, value: unknown): boolean {
    if (this.depth > MAX_FORMULA_DEPTH) return false;
    // A circle meets this entry.
    this.known.set(key, false);
    this.depth++;
    const follows = this.follows(value);
    this.depth--;
    if (follows) this.known.set(key, true);
    return follows;
  }
}
