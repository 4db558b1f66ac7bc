import { textSetting, type CommandRun, type Element, type Placement } from "../entities";
import type { Scope } from "../scope";
import { Unknown } from "../value";
import { endsOfRange, isInRange, type ElementList } from "./range";

export function belongsToClass(element: Element, key: string): boolean {
  for (let each: Element | undefined = element; each; each = each.parent) {
    // What INSTALL makes of an element is its twin, not its child.
    const isTwin = each !== element && each.site !== undefined && each.initialSettings === element.initialSettings;
    if (each.key === key && !isTwin) return true;
  }
  return false;
}

/** MAD-X's patterns know `^ $ . * [] \` and ignore case. Undefined for one that is not sound. */
export function patternOf(pattern: string): RegExp | undefined {
  try {
    return new RegExp(
      pattern.replace(
        /\\(\w)|(\\.)|[+?(){}|]/g,
        (mark, letter?: string, escaped?: string) => letter ?? escaped ?? `\\${mark}`,
      ),
      "i",
    );
  } catch {
    return undefined;
  }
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
  const list: ElementList = {
    length: placements.length,
    indexOf: (key, occurrence) => placements.findIndex((each) => each.key === key && each.occurrence === occurrence),
  };
  const ranges = selections.map((run) => endsOfRange(list, textSetting(run, "range") ?? "#s/#e"));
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
    return (
      ranges.some((range) => isInRange(range!, index)) &&
      !element.key.includes("$") &&
      filters.some(({ type, pattern }) => (!type || belongsToClass(element, type)) && pattern!.test(element.key))
    );
  });
}
