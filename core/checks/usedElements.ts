// The elements that a job computes with. What follows from a layout alone is kept from one keystroke to the next.
import { effectsOf } from "../catalog";
import {
  Scope,
  type CommandRun,
  type Element,
  type Layout,
  type Model,
  type Quantity,
  type Setting,
  type Use,
} from "../model";

/** A sequence in use, and the commands that compute with it. */
export interface UsedSequence {
  use: Use;
  runs: CommandRun[];
  /** As of the first of them. */
  scope: Scope;
}

/** A setting, and the first element of the layout that has it or inherits it. */
export interface Given {
  element: Element;
  setting: Setting;
}

/** A job that rebuilds its lattice in a loop repeats the same faults. */
const MAX_SEQUENCES = 8;
const sequencesByModel = new WeakMap<Model, UsedSequence[]>();

export function usedSequences(model: Model): readonly UsedSequence[] {
  let found = sequencesByModel.get(model);
  if (found) return found;
  const bySequence = new Map<object, UsedSequence>();
  for (const run of model.commands) {
    const { use, name, site } = run;
    if (!use || !(effectsOf(name).computesOptics || name === "survey")) continue;
    const known = bySequence.get(use.sequence);
    if (known) known.runs.push(run);
    else if (bySequence.size < MAX_SEQUENCES)
      bySequence.set(use.sequence, { use, runs: [run], scope: new Scope(model, site.step) });
  }
  sequencesByModel.set(model, (found = [...bySequence.values()]));
  return found;
}

const classesByLayout = new WeakMap<Layout, Map<string | undefined, Element[]>>();

/** By built-in class, each element once. */
export function elementsOfClass(layout: Layout, ...classes: readonly string[]): Element[] {
  let byClass = classesByLayout.get(layout);
  if (!byClass) {
    classesByLayout.set(layout, (byClass = new Map<string | undefined, Element[]>()));
    for (const element of new Set(layout.nodes.map((node) => node.element)))
      if (byClass.get(element.facts?.name)?.push(element) === undefined) byClass.set(element.facts?.name, [element]);
  }
  return classes.flatMap((name) => byClass.get(name) ?? []);
}

interface SettingsIndex {
  /** The elements and their ancestors, each with the element that stands for it. */
  owners: Map<Element, Element>;
  slots: number[];
  /** The newest update of each owner when the index was made. */
  updates: unknown[];
  byAttribute: Map<string, Given[]>;
  checkedFor?: WeakRef<Model>;
}

const settingsByLayout = new WeakMap<Layout, SettingsIndex>();

/** By attribute, all that definitions and updates ever give to the elements. A later setting may replace one. */
export function settingsIn(model: Model, layout: Layout): ReadonlyMap<string, readonly Given[]> {
  let index = settingsByLayout.get(layout);
  if (index?.checkedFor?.deref() === model) return index.byAttribute;
  if (!index?.slots.every((slot, at) => model.updates.getAt(slot) === index!.updates[at]))
    settingsByLayout.set(layout, (index = indexOf(model, index?.owners ?? ownersIn(layout))));
  index.checkedFor = new WeakRef(model);
  return index.byAttribute;
}

function ownersIn(layout: Layout): Map<Element, Element> {
  const owners = new Map<Element, Element>();
  for (const { element } of layout.nodes)
    for (let owner: Element | undefined = element; owner?.site && !owners.has(owner); owner = owner.parent)
      owners.set(owner, element);
  return owners;
}

/** Every element of a large lattice has these, and no rule asks for them. */
const BOOKKEEPING = new Set(["at", "from", "slot_id", "assembly_id", "mech_sep", "kmax", "kmin", "calib", "polarity"]);

function indexOf(model: Model, owners: Map<Element, Element>): SettingsIndex {
  const byAttribute = new Map<string, Given[]>();
  const slots: number[] = [];
  owners.forEach((element, owner) => {
    slots.push(owner.updateSlot);
    for (const setting of model.settingsOf(owner)) {
      if (setting.value === 0 || BOOKKEEPING.has(setting.attribute)) continue;
      const given = { element, setting };
      if (byAttribute.get(setting.attribute)?.push(given) === undefined) byAttribute.set(setting.attribute, [given]);
    }
  });
  return { owners, slots, updates: slots.map((slot) => model.updates.getAt(slot)), byAttribute };
}

/** The settings of an attribute whose value passes a test, and that hold when the sequence is first computed with. */
export function findSettings(
  { use, scope }: UsedSequence,
  attribute: string,
  passes: (value: number, element: Element) => boolean,
  /** Spares the evaluation for other elements. */
  concerns: (element: Element) => boolean = () => true,
): (Given & { value: number })[] {
  const found: (Given & { value: number })[] = [];
  for (const { element, setting } of settingsIn(scope.model, use.layout).get(attribute) ?? []) {
    if (!concerns(element)) continue;
    const stored = setting.value;
    const value = typeof stored === "string" || Array.isArray(stored) ? undefined : scope.resolve(stored as Quantity);
    if (typeof value !== "number" || !passes(value, element)) continue;
    if (scope.setting(element, attribute) === setting && scope.stored(element, attribute) === value)
      found.push({ element, setting, value });
  }
  return found;
}
