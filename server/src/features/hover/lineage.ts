import type { Element } from "../../interpreter/entities";

/** The element, its class, and so on up to the built-in class. */
export function lineageOf(element: Element): Element[] {
  const lineage: Element[] = [];
  for (let each: Element | undefined = element; each; each = each.parent) lineage.push(each);
  return lineage;
}

/** MAKETHIN leaves nothing known of an element, but its slices inherit the formulas that it had. */
export function beforeSlicing(element: Element | undefined): Element | undefined {
  let version = element;
  while (version?.previous && !version.facts && version.unknown?.cause === "run") version = version.previous;
  return version;
}
