// What follows a variable, through any chain of deferred expressions.
import { visitValue } from "../../../../grammars/madx/walk";
import { Formula, type Element, type Setting } from "../../interpreter/entities";
import { MAX_FORMULA_DEPTH } from "../../interpreter/evaluator";
import type { Scope } from "../../interpreter/scope";
import { beforeSlicing } from "./lineage";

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
  for (const latest of scope.model.elements.values()) {
    const element = beforeSlicing(scope.element(latest.key));
    if (!element?.site) continue;
    for (const { attribute } of follower.settingsOf(element)) {
      if (!found.elements.has(attribute)) found.elements.set(attribute, []);
      found.elements.get(attribute)!.push(element.name);
    }
  }
  return found;
}

class Follower {
  private readonly known = new Map<string, boolean>();
  private readonly byElement = new Map<Element, readonly Setting[]>();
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

  /** Those in force that follow the variable. */
  settingsOf(element: Element): readonly Setting[] {
    let found: Setting[] | undefined;
    for (let owner: Element | undefined = element; owner?.site; owner = owner.parent) {
      for (const setting of this.ownSettings(owner, owner !== element))
        if (this.scope.setting(element, setting.attribute) === setting) (found ??= []).push(setting);
    }
    return found ?? [];
  }

  /** A class is asked about once for each of its elements. */
  private ownSettings(element: Element, isClass: boolean): readonly Setting[] {
    const known = isClass ? this.byElement.get(element) : undefined;
    const settings = known ?? element.settings.filter(({ value }) => this.follows(value));
    if (isClass && !known) this.byElement.set(element, settings);
    return settings;
  }

  private settle(key: string, value: unknown): boolean {
    if (this.depth > MAX_FORMULA_DEPTH) return false;
    // A circle meets this entry.
    this.known.set(key, false);
    this.depth++;
    const follows = this.follows(value);
    this.depth--;
    this.known.set(key, follows);
    return follows;
  }

  private follows(value: unknown): boolean {
    if (!(value instanceof Formula)) return Array.isArray(value) && value.some((item) => this.follows(item));
    let follows = false;
    visitValue(value.expression, (node) => {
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
}
