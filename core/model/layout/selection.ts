// What SELECT selects. Each flag reads `range` and `full` in its own way.
import { asOf, textSetting, type CommandRun, type Element, type Placement, type Version } from "../entities";
import type { Scope } from "../scope";
import { Unknown } from "../value";
import { elementListOf, type ExpandedNode } from "./expandedNodes";
import { patternOf } from "./pattern";
import { endsOfRange, isInRange, type ElementList } from "./range";

/** A SELECT, after the earlier ones of its flag. */
export interface Selection extends Version<Selection> {
  readonly run: CommandRun;
  /** It ends all the earlier ones, and selects nothing itself. */
  readonly clears: boolean;
}

/** For these, `full` sets range, class and pattern aside. */
const FLAGS_WITH_FULL = ["error", "sectormap", "interpolate"];
/** Any other flag names a table. */
const COMMAND_FLAGS = [...FLAGS_WITH_FULL, "seqedit", "makethin", "save"];

export function belongsToClass(element: Element, key: string): boolean {
  for (let each: Element | undefined = element; each; each = each.parent) {
    // What INSTALL makes of an element is its twin, not its child.
    const isTwin = each !== element && each.site !== undefined && each.initialSettings === element.initialSettings;
    if (each.key === key && !isTwin) return true;
  }
  return false;
}

/** The SELECTs of a flag since its last CLEAR, oldest first. What any of them selects is selected. */
export function selectionsInForce(scope: Scope, flag: string): CommandRun[] | Unknown {
  const runs: CommandRun[] = [];
  let selection = asOf(scope.model.state.selections.getByKey(flag), scope.step);
  for (; selection; selection = selection.previous) {
    const { run, clears } = selection;
    const uncertainty = uncertaintyOf(run);
    if (uncertainty) return uncertainty;
    if (clears) break;
    runs.push(run);
  }
  const since = selection?.step ?? -1;
  const ofUnknownFlag = asOf(scope.model.state.selections.getByKey(""), scope.step);
  if (ofUnknownFlag && ofUnknownFlag.step > since) return uncertaintyOf(ofUnknownFlag.run)!;
  return scope.staleSince(since) ?? runs.reverse();
}

export function uncertaintyOf({ site, settings }: CommandRun): Unknown | undefined {
  const values = ["flag", "range", "class", "pattern", "full", "clear"].map((name) => settings.get(name)?.value);
  return site.uncertainty ?? values.find((value) => value instanceof Unknown);
}

/** The test of a SELECT's class and pattern. An implicit drift has a name and no element. */
export function filterOf(run: CommandRun): (key: string, element: Element | undefined) => boolean {
  const type = textSetting(run, "class");
  const pattern = patternOf(textSetting(run, "pattern") ?? "");
  if (!pattern) return () => false;
  return (key, element) =>
    (!type || (element ? belongsToClass(element, type) : type === "drift" || type === key)) && pattern.test(key);
}

/** A job may select in a loop, and is executed again after each edit. */
const found = new WeakMap<readonly ExpandedNode[], Map<string, readonly number[]>>();

/** The indexes of the nodes that one SELECT selects, from the start of its range on. */
export function selectedNodes(run: CommandRun, nodes: readonly ExpandedNode[]): readonly number[] {
  let known = found.get(nodes);
  if (!known) found.set(nodes, (known = new Map<string, readonly number[]>()));
  const key = JSON.stringify(["flag", "full", "range", "class", "pattern"].map((name) => plainValue(run, name)));
  if (!known.has(key)) known.set(key, search(run, nodes));
  return known.get(key)!;
}

function plainValue(run: CommandRun, attribute: string): string | boolean {
  return textSetting(run, attribute) ?? run.settings.get(attribute)?.value === 1;
}

function search(run: CommandRun, nodes: readonly ExpandedNode[]): number[] {
  const flag = textSetting(run, "flag") ?? "";
  if (FLAGS_WITH_FULL.includes(flag) && run.settings.get("full")?.value === 1) return [...nodes.keys()];
  let ends = endsOfRange(elementListOf(nodes), textSetting(run, "range") ?? "#s/#e");
  // A table takes all its rows in place of a range that it lacks, or that runs backwards.
  if (!COMMAND_FLAGS.includes(flag) && (!ends || ends[0] > ends[1])) ends = [0, nodes.length - 1];
  if (!ends || !nodes.length) return [];
  const passes = filterOf(run);
  const selected: number[] = [];
  for (let index = ends[0]; ; index = (index + 1) % nodes.length) {
    const { key, node } = nodes[index]!;
    if (passes(key, node?.element)) selected.push(index);
    if (index === ends[1]) return selected;
  }
}

/** What SELECT, FLAG=SEQEDIT has chosen: within any of the ranges, whatever passes any class and pattern. */
export function selectedBy<T extends { placement: Placement }>(
  scope: Scope,
  entries: readonly T[],
  selections: readonly CommandRun[],
): T[] | undefined {
  const placements = entries.map(({ placement }) => placement);
  const list: ElementList = {
    length: placements.length,
    indexOf: (key, occurrence) => placements.findIndex((each) => each.key === key && each.occurrence === occurrence),
  };
  const ranges = selections.flatMap((run) => {
    const ends = endsOfRange(list, textSetting(run, "range") ?? "#s/#e");
    return ends ? [ends] : [];
  });
  const filters = selections.map(filterOf);
  const elements = placements.map(({ key, isSequence }) => (isSequence ? undefined : scope.element(key)));
  if (elements.some((element) => !element?.facts)) return undefined;
  return entries.filter((_, index) => {
    const element = elements[index]!;
    return (
      ranges.some((range) => isInRange(range, index)) &&
      !element.key.includes("$") &&
      filters.some((passes) => passes(element.key, element))
    );
  });
}

/** Whether a SELECT names some rows. One that does not selects them all. */
export function picksRows({ settings }: CommandRun): boolean {
  return ["class", "pattern", "range"].some((name) => settings.has(name));
}
