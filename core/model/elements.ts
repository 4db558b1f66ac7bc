import type { Command, Word } from "../../grammars/madx/ast";
import { HOLE } from "../../grammars/madx/placeholders";
import { findCommand } from "../catalog/catalog";
import type { Element, Setting } from "./entities";
import { illegalValue } from "./expressions";
import type { Machine } from "./machine";
import { plainSettings } from "./plainSettings";
import { place, placeSequence } from "./sequences";
import { completeSolenoid } from "./solenoids";
import { readSettings, valueSpan, type Settings } from "./settings";
import { Unknown, type Value } from "./value";

export const MAX_ELEMENT_NAME = 45;
/** They say where an element is, not what it is. */
const PLACING = new Set(["at", "from", "slot_id", "assembly_id", "mech_sep", "v_pos", "comments"]);
const MISALIGNMENTS = ["dx", "dy", "ds", "dtheta", "dphi", "dpsi", "slice_straight"];

function settingsFor(machine: Machine, element: Element | undefined, statement: Command): Settings {
  if (element?.facts) {
    const list = statement.plain && !machine.site.doubt ? plainSettings(machine, statement.plain, element) : undefined;
    return list ? { list, partial: undefined } : readSettings(machine, element.facts, statement.arguments, element);
  }
  // With the class unknown, only the attributes that every class has can be read.
  const common = statement.arguments.filter(({ name }) => name?.key === "at" || name?.key === "from");
  return {
    list: readSettings(
      machine,
      findCommand("marker")!,
      common.map((argument) => ({ ...argument, afterComma: true })),
    ).list,
    partial: element?.unknown ?? unknownClass(machine),
  };
}

function unknownClass(machine: Machine): Unknown {
  return machine.scope.incomplete ?? illegalValue(machine);
}

/** `label: class, …` */
export function defineElement(machine: Machine, statement: Command, label: Word): void {
  const { scope, site, model } = machine;
  const { head } = statement;
  const parent = scope.element(head.key);
  if (!parent && !head.key.includes(HOLE)) {
    machine.report("unknown-class", head, { word: head, mayExist: scope.incomplete !== undefined });
    if (!scope.incomplete) machine.fatal();
  }
  if (statement.shared || label.key.length > MAX_ELEMENT_NAME) {
    if (statement.shared) machine.report("shared-element", statement.shared, {});
    else machine.report("long-name", label, { word: label, limit: MAX_ELEMENT_NAME, of: "element" });
    machine.fatal();
  }
  const { list, partial } = settingsFor(machine, parent, statement);
  if (label.key.includes(HOLE)) {
    machine.setVaguely(label.key, "->.*");
    machine.loseTrack(model.vagueAssignments.at(-1)!.unknown);
    if (machine.openSequence) machine.openSequence.sequence.unknown ??= scope.incomplete;
    return;
  }
  if (parent && label.key === head.key) {
    if (list.some(({ attribute }) => !isPlacing(machine, attribute)))
      machine.report("self-definition", head, { word: label });
    if (machine.openSequence) place(machine, parent, list, label, false);
    return;
  }

  const previous = scope.element(label.key);
  const unknown = site.doubt ?? partial ?? parent?.unknown;
  const facts = site.doubt && previous && previous.facts !== parent?.facts ? undefined : parent?.facts;
  const element: Element = {
    name: label.text,
    key: label.key,
    step: machine.now,
    previous,
    site,
    parent,
    facts,
    settings: list,
    unknown,
  };
  if (machine.openSequence && previous) return keepOldDefinition(machine, element, previous, label);
  if (unknown && !previous?.unknown) machine.lost++;
  model.elements.set(label.text, element, label.key);
  const length = checkLength(machine, element, head);
  if (facts?.name === "solenoid") completeSolenoid(machine, element, length);
  if (previous && machine.active.size) noteStaleExpansions(machine, previous);
  if (machine.openSequence) place(machine, element, list, label, true, length);
}

function isPlacing(machine: Machine, attribute: string): boolean {
  return machine.openSequence !== undefined && (PLACING.has(attribute) || MISALIGNMENTS.includes(attribute));
}

/** Inside a sequence, a name that exists keeps its element. */
function keepOldDefinition(machine: Machine, meant: Element, kept: Element, label: Word): void {
  const { scope } = machine;
  const differs = (attribute: string): boolean => {
    const type = meant.facts?.attributes.get(attribute)?.type;
    const read = (element: Element): unknown[] =>
      type === "string"
        ? [scope.text(element, attribute)]
        : type?.endsWith("Array")
          ? scope.array(element, attribute)
          : [scope.stored(element, attribute)];
    const [a, b] = [read(meant), read(kept)];
    return ![...a, ...b].some((value) => value instanceof Unknown) && String(a) !== String(b);
  };
  if (meant.facts && kept.facts && !meant.unknown && !kept.unknown) {
    const given =
      meant.parent?.key === kept.parent?.key
        ? meant.settings.map(({ attribute }) => attribute)
        : ["l", ...meant.settings.map(({ attribute }) => attribute)];
    const attribute =
      meant.facts === kept.facts ? given.find((each) => !isPlacing(machine, each) && differs(each)) : "class";
    if (attribute) machine.report("ignored-definition", label, { kept, attribute });
  }
  place(machine, kept, meant.settings, label, true);
}

function checkLength(machine: Machine, element: Element, head: Word): Value {
  const { scope } = machine;
  const type = element.facts?.name;
  const length = scope.number(element, "l");
  const given = type === "multipole" ? scope.stored(element, "l") : length;
  if (typeof given !== "number") return length;
  const fault =
    given === 0
      ? type === "rbend" || type === "sbend"
        ? "zero-bend"
        : undefined
      : type === "marker"
        ? "thick-marker"
        : type === "multipole"
          ? "thick-multipole"
          : undefined;
  if (!fault) return length;
  const own = element.settings.findLast(({ attribute }) => attribute === "l");
  if (own || !element.parent?.site) machine.report("element-length", own ? valueSpan(own) : head, { element, fault });
  if (fault !== "thick-multipole") machine.fatal();
  return length;
}

/** An expansion keeps pointing to the element that a redefinition has destroyed. */
function noteStaleExpansions(machine: Machine, element: Element): void {
  if (machine.site.doubt) return;
  for (const use of machine.active.values()) {
    if (!machine.staleElements.has(use) && use.layout.has(element.key))
      machine.staleElements.set(use, { element, site: machine.site });
  }
}

/** `name, …`: an update, or inside a sequence a placement. */
export function updateOrPlace(machine: Machine, statement: Command): void {
  const { scope, openSequence } = machine;
  const { head } = statement;
  const element = scope.element(head.key);
  const sequence = openSequence && scope.sequence(head.key);
  if ((element ?? sequence) && !statement.plain?.length) {
    const [first] = statement.arguments;
    if (!first?.name || first.negated) {
      if (!first?.text.includes(HOLE)) machine.report("lone-name", head, { word: head });
      return;
    }
  }
  if (sequence)
    return placeSequence(
      machine,
      sequence,
      readSettings(machine, findCommand("sequence")!, statement.arguments).list,
      head,
    );
  if (!element) return unknownHead(machine, statement);
  const { list, partial } = settingsFor(machine, element, statement);
  if (openSequence) {
    const ignored = list.find(
      ({ attribute }) => attribute !== "at" && attribute !== "from" && !MISALIGNMENTS.includes(attribute),
    );
    if (ignored?.argument)
      machine.report("attribute-on-placement", ignored.argument, { attribute: ignored.attribute, element: head.text });
    return place(machine, element, list, head, false);
  }
  if (partial && element.facts) machine.setVaguely(head.key, "->.*");
  update(machine, element, list);
  const fromParent = scope.option("update_from_parent");
  if (fromParent === 0) return;
  for (const child of machine.model.elements.values()) {
    if (child.parent?.key === element.key)
      update(
        machine,
        child,
        fromParent instanceof Unknown
          ? list.map(({ attribute, site, argument }) => ({ attribute, site, argument, value: fromParent }))
          : list,
      );
  }
}

function update(machine: Machine, element: Element, settings: readonly Setting[]): void {
  for (const setting of settings) {
    if (
      setting.value instanceof Unknown &&
      !(machine.scope.setting(element, setting.attribute)?.value instanceof Unknown)
    )
      machine.lost++;
    element.settings.push(setting);
  }
}

function unknownHead(machine: Machine, statement: Command): void {
  const { head } = statement;
  const { scope, openSequence } = machine;
  const isVague = head.key.includes(HOLE);
  if (isVague) machine.setVaguely(head.key, "->.*");
  const isPlacement = statement.arguments.some(({ name }) => name?.key === "at");
  if (openSequence && isPlacement) openSequence.sequence.unknown ??= unknownClass(machine);
  if (isVague) return;
  // An element that we cannot see is updated with a name and a value; any other form is no update.
  const mayBeElement = scope.incomplete !== undefined && statement.arguments[0]?.name !== undefined;
  machine.report("unknown-command", head, { word: head, mayExist: mayBeElement });
  if (!mayBeElement && openSequence && statement.arguments.length) machine.fatal();
  if (statement.joins) machine.loseTrack(illegalValue(machine));
}
