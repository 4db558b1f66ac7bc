import { suggest } from "../catalog";
import type { Model } from "../model";

/** A missing file or class makes thousands of names unknown, and each search goes through all elements. */
const MAX_SEARCHES = 20;

const searches = new WeakMap<Model, Map<string, string | undefined>>();

/** The name of the element that an unknown word most likely means. */
export function nearestElement(model: Model, key: string): string | undefined {
  let known = searches.get(model);
  if (!known) searches.set(model, (known = new Map<string, string | undefined>()));
  if (!known.has(key) && known.size < MAX_SEARCHES)
    known.set(key, model.elements.get(suggest(key, model.elements.keys()) ?? "")?.name);
  return known.get(key);
}
