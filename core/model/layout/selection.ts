import { textSetting, type CommandRun, type Element, type Placement } from "../entities";
import type { Scope } from "../scope";
import { Unknown } from "../value";
import { splitOccurrence } from "./positions";

export function belongsToClass(element: Element, key: string): boolean {
  for (let each: Element | undefined = element; each; each = each.parent) {
    // What INSTALL makes of an element is its twin, not its child.
    const isTwin = each !== element && each.site !== undefined && each.settings === element.settings;
    if (each.key === key && !isTwin) return true;
  }
  return false;
}

/** MAD-X's patterns know `^ $ . * [] \` and ignore case. Undefined for one that is not sound. */
export function patternOf(pattern: string): RegExp | undefined {
  try {
    return new RegExp(
      pattern.replace(/\\(.)|[+?(){}|]/g, (mark, escaped?: string) =>
        escaped && /\w/.test(escaped) ? escaped : escaped ? mark : `\\${mark}`,
      ),
      "i",
    );
  } catch {
    return undefined;
  }
}

/** The indexes of the ends of a range such as `#s/q[2]`. Undefined if one of them is not there. */
function rangeIndexes(range: string, placements: readonly Placement[]): [number, number] | undefined {
  const [first, last = first] = range
    .toLowerCase()
    .split("/")
    .map((name) => {
      const { key, occurrence } = splitOccurrence(name);
      return name === "#s"
        ? 0
        : name === "#e"
          ? placements.length - 1
          : placements.findIndex((each) => each.key === key && each.occurrence === occurrence);
    }) as [number, number?];
  return first < 0 || last < 0 ? undefined : [first, last];
}

/** What SELECT, FLAG=SEQEDIT has chosen: within any of the ranges, whatever passes any class and pattern. */
export function selectedBy<T extends { placement: Placement }>(
  scope: Scope,
  entries: readonly T[],
  selections: readonly CommandRun[],
): T[] | undefined {
  if (selections.some(({ settings }) => [...settings.values()].some(({ value }) => value instanceof Unknown)))
    return undefined;
  const placements = entries.map(({ placement }) => placement);
  const ranges = selections.map((run) => rangeIndexes(textSetting(run, "range") ?? "#s/#e", placements));
  const filters = selections.map((run) => ({
    type: textSetting(run, "class"),
    pattern: patternOf(textSetting(run, "pattern") ?? ""),
  }));
  if (
    ranges.includes(undefined) ||
    filters.some(({ pattern }) => !pattern) ||
    placements.some(({ isSequence }) => isSequence)
  )
    return undefined;
  const elements = placements.map(({ key }) => scope.element(key));
  if (elements.some((element) => !element?.facts)) return undefined;
  return entries.filter((_, index) => {
    const element = elements[index]!;
    const isInRange = (ranges as [number, number][]).some(([first, last]) =>
      first <= last ? first <= index && index <= last : index >= first || index <= last,
    );
    return (
      isInRange &&
      !element.key.includes("$") &&
      filters.some(({ type, pattern }) => (!type || belongsToClass(element, type)) && pattern!.test(element.key))
    );
  });
}
