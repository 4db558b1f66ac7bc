// Every element is a class for others. The built-in classes have no source, so they stand where they are named.
import { historyOf, placeOf, type Element, type Steps } from "../../../core/model";
import type { Place } from "../../../core/project";
import { expansionsAt, occurrenceAt } from "../occurrences/occurrences";
import type { Snapshot } from "../snapshot";
import { definingPlace } from "./definition";
import type { HierarchyItem } from "./hierarchyItem";

export interface ClassItem extends HierarchyItem {
  /** Which definition of the name it is, counting from 0. */
  version: number;
}

type ClassName = Pick<ClassItem, "key" | "version">;

export function classItemsAt(snapshot: Snapshot, offset: number): ClassItem[] {
  const name = occurrenceAt(snapshot, offset);
  if (name?.kind !== "element") return [];
  const keys = name.isBuilt ? expansionsAt(snapshot, offset).map(({ occurrence }) => occurrence.key) : [name.key];
  const scope = snapshot.scopeAt(offset);
  return [...new Set(keys)].flatMap((key) => {
    const element = scope.element(key) ?? snapshot.model.elements.get(key);
    return element ? itemOf(snapshot, element, { file: snapshot.file, start: name.start, end: name.end }) : [];
  });
}

export function superclassesOf(snapshot: Snapshot, name: ClassName): ClassItem[] {
  const { parent, site } = elementOf(snapshot, name) ?? {};
  if (!parent || site?.statement.kind !== "command") return [];
  return [itemOf(snapshot, parent, snapshot.current(placeOf(site, site.statement.head)))];
}

export function* subclassesOf(snapshot: Snapshot, name: ClassName): Steps<ClassItem[]> {
  const parent = elementOf(snapshot, name);
  const items: ClassItem[] = [];
  for (const latest of parent ? snapshot.model.elements.values() : []) {
    let child: Element | undefined = latest;
    while (child && child.parent !== parent) child = child.previous;
    // The markers at the ends of a sequence are MAD-X's own.
    if (!child?.site || /\$(start|end)$/.test(child.key)) continue;
    items.push(itemOf(snapshot, child, placeOf(child.site)));
    yield;
  }
  return items;
}

function elementOf({ model }: Snapshot, { key, version }: ClassName): Element | undefined {
  const history = historyOf(model.elements.get(key));
  return history[version] ?? history.at(-1);
}

function itemOf(snapshot: Snapshot, element: Element, mention: Place): ClassItem {
  const { site, key, name, facts } = element;
  return {
    kind: site ? "element" : "class",
    key,
    name,
    version: historyOf(element).length - 1,
    detail: site ? (facts?.name ?? "") : "built-in",
    place: site ? snapshot.current(placeOf(site)) : mention,
    selection: site ? snapshot.current(definingPlace(site, key, snapshot.model)) : mention,
  };
}
