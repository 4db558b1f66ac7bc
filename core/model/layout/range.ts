// MAD-X's places (`#s`, `#e`, `qf`, `qf[2]`) and ranges (`qf[2]/#e`), over any list of elements.
import { splitOccurrence } from "./positions";

export interface ElementList {
  length: number;
  /** The index of an element's first, second… occurrence, or -1. The name is in lower case. */
  indexOf(key: string, occurrence: number): number;
}

/** The places at a range's two ends, in lower case. A single place is both. */
export function placesOf(range: string): [string, string] {
  const [first = "", last = first] = range.split("/").map((place) => place.trim().toLowerCase());
  return [first, last];
}

/** -1 if the list has no such place. */
export function indexOfPlace(list: ElementList, place: string): number {
  // MAD-X reads only the first letter, so `#start` is `#s`.
  if (place.startsWith("#s")) return 0;
  if (place.startsWith("#e")) return list.length - 1;
  const { key, occurrence } = splitOccurrence(place);
  return list.indexOf(key, occurrence);
}

/** The indexes of a range's ends. Undefined if the list lacks one of them. */
export function endsOfRange(list: ElementList, range: string): [number, number] | undefined {
  const [first, last] = placesOf(range).map((place) => indexOfPlace(list, place)) as [number, number];
  return first < 0 || last < 0 ? undefined : [first, last];
}

/** A range that ends before it starts runs past the end of a ring, and on from its start. */
export function isInRange([first, last]: readonly [number, number], index: number): boolean {
  return first <= last ? first <= index && index <= last : index >= first || index <= last;
}

export function sliceRange<T>(items: readonly T[], [first, last]: readonly [number, number]): T[] {
  return first <= last ? items.slice(first, last + 1) : [...items.slice(first), ...items.slice(0, last + 1)];
}
