import type { Element, Scope } from "../../../core/model";

/** The element, its class, and so on up to the built-in class. */
export function lineageOf(element: Element): Element[] {
  const lineage: Element[] = [];
  for (let each: Element | undefined = element; each; each = each.parent) lineage.push(each);
  return lineage;
}

/** The slices of an element inherit the formulas that it had, and one of them may have its name. */
export function beforeSlicing(element: Element | undefined): Element | undefined {
  let version = element;
  while (version?.previous && (version.slice ?? (!version.facts && version.unknown?.cause === "run")))
    version = version.previous;
  return version;
}

/** The elements that are defined from some others, directly or not. */
export function descendantsOf(scope: Scope, ancestors: Iterable<Element>): Element[] {
  const family = new Set(ancestors);
  const found: Element[] = [];
  // Names keep the order of their first definition, in which a class comes before its members.
  for (const latest of scope.model.elements.values()) {
    const element = latest.previous ? beforeSlicing(scope.element(latest.key)) : latest;
    if (!element?.parent || element.step > scope.step || !family.has(element.parent)) continue;
    family.add(element);
    found.push(element);
  }
  return found;
}
