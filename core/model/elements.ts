import type { Command, Word } from "../../grammars/madx/ast";
import { HOLE } from "../../grammars/madx/placeholders";
import { findCommand } from "../catalog/catalog";
import type { Element, Setting } from "./entities";
import { illegalValue } from "./expressions";
import type { Interpreter } from "./interpreter";
import { plainSettings } from "./plainSettings";
import { place, placeSequence } from "./sequences";
import { completeSolenoid } from "./solenoids";
import { readSettings, valueSpan, type Settings } from "./settings";
import { Unknown, type Value } from "./value";

export const MAX_ELEMENT_NAME = 45;
/** They say where an element is, not what it is. */
const PLACING = new Set(["at", "from", "slot_id", "assembly_id", "mech_sep", "v_pos", "comments"]);
const MISALIGNMENTS = ["dx", "dy", "ds", "dtheta", "dphi", "dpsi", "slice_straight"];

function settingsFor(interpreter: Interpreter, element: Element | undefined, statement: Command): Settings {
  if (element?.facts) {
    const list =
      statement.plain && !interpreter.site.uncertainty
        ? plainSettings(interpreter, statement.plain, element)
        : undefined;
    return list ? { list, partial: undefined } : readSettings(interpreter, element.facts, statement.arguments, element);
  }
  // With the class unknown, only the attributes that every class has can be read.
  const common = statement.arguments.filter(({ name }) => name?.key === "at" || name?.key === "from");
  return {
    list: readSettings(
      interpreter,
      findCommand("marker")!,
      common.map((argument) => ({ ...argument, afterComma: true })),
    ).list,
    partial: element?.unknown ?? unknownClass(interpreter),
  };
}

function unknownClass(interpreter: Interpreter): Unknown {
  return interpreter.scope.incomplete ?? illegalValue(interpreter);
}

/** `label: class, …` */
export function defineElement(interpreter: Interpreter, statement: Command, label: Word): void {
  const { scope, site, model } = interpreter;
  const { head } = statement;
  const parent = scope.element(head.key);
  if (!parent && !head.key.includes(HOLE)) {
    interpreter.report("unknown-class", head, { word: head, mayExist: scope.incomplete !== undefined });
    if (!scope.incomplete) interpreter.fatal();
  }
  if (statement.shared || label.key.length > MAX_ELEMENT_NAME) {
    if (statement.shared) interpreter.report("shared-element", statement.shared, {});
    else interpreter.report("long-name", label, { word: label, limit: MAX_ELEMENT_NAME, of: "element" });
    interpreter.fatal();
  }
  const { list, partial } = settingsFor(interpreter, parent, statement);
  if (label.key.includes(HOLE)) {
    interpreter.setPartlyKnownName(label.key, "->.*");
    interpreter.markIncomplete(model.partlyKnownAssignments.at(-1)!.unknown);
    if (interpreter.openSequence) interpreter.openSequence.sequence.unknown ??= scope.incomplete;
    return;
  }
  if (parent && label.key === head.key) {
    if (list.some(({ attribute }) => !isPlacing(interpreter, attribute)))
      interpreter.report("self-definition", head, { word: label });
    if (interpreter.openSequence) place(interpreter, parent, list, label, false);
    return;
  }

  const previous = scope.element(label.key);
  const unknown = site.uncertainty ?? partial ?? parent?.unknown;
  const facts = site.uncertainty && previous && previous.facts !== parent?.facts ? undefined : parent?.facts;
  const element: Element = {
    name: label.text,
    key: label.key,
    step: interpreter.now,
    previous,
    site,
    parent,
    facts,
    settings: list,
    unknown,
  };
  if (interpreter.openSequence && previous) return keepOldDefinition(interpreter, element, previous, label);
  if (unknown && !previous?.unknown) interpreter.lost++;
  model.elements.set(label.text, element, label.key);
  const length = checkLength(interpreter, element, head);
  if (facts?.name === "solenoid") completeSolenoid(interpreter, element, length);
  if (previous && interpreter.active.size) noteStaleExpansions(interpreter, previous);
  if (interpreter.openSequence) place(interpreter, element, list, label, true, length);
}

function isPlacing(interpreter: Interpreter, attribute: string): boolean {
  return interpreter.openSequence !== undefined && (PLACING.has(attribute) || MISALIGNMENTS.includes(attribute));
}

/** Inside a sequence, a name that exists keeps its element. */
function keepOldDefinition(interpreter: Interpreter, meant: Element, kept: Element, label: Word): void {
  const { scope } = interpreter;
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
      meant.facts === kept.facts ? given.find((each) => !isPlacing(interpreter, each) && differs(each)) : "class";
    if (attribute) interpreter.report("ignored-definition", label, { kept, attribute });
  }
  place(interpreter, kept, meant.settings, label, true);
}

function checkLength(interpreter: Interpreter, element: Element, head: Word): Value {
  const { scope } = interpreter;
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
  if (own || !element.parent?.site)
    interpreter.report("element-length", own ? valueSpan(own) : head, { element, fault });
  if (fault !== "thick-multipole") interpreter.fatal();
  return length;
}

/** An expansion keeps pointing to the element that a redefinition has destroyed. */
function noteStaleExpansions(interpreter: Interpreter, element: Element): void {
  if (interpreter.site.uncertainty) return;
  for (const use of interpreter.active.values()) {
    if (!interpreter.staleElements.has(use) && use.layout.has(element.key))
      interpreter.staleElements.set(use, { element, site: interpreter.site });
  }
}

/** `name, …`: an update, or inside a sequence a placement. */
export function updateOrPlace(interpreter: Interpreter, statement: Command): void {
  const { scope, openSequence } = interpreter;
  const { head } = statement;
  const element = scope.element(head.key);
  const sequence = openSequence && scope.sequence(head.key);
  if ((element ?? sequence) && !statement.plain?.length) {
    const [first] = statement.arguments;
    if (!first?.name || first.negated) {
      if (!first?.text.includes(HOLE)) interpreter.report("lone-name", head, { word: head });
      return;
    }
  }
  if (sequence)
    return placeSequence(
      interpreter,
      sequence,
      readSettings(interpreter, findCommand("sequence")!, statement.arguments).list,
      head,
    );
  if (!element) return unknownHead(interpreter, statement);
  const { list, partial } = settingsFor(interpreter, element, statement);
  if (openSequence) {
    const ignored = list.find(
      ({ attribute }) => attribute !== "at" && attribute !== "from" && !MISALIGNMENTS.includes(attribute),
    );
    if (ignored?.argument)
      interpreter.report("attribute-on-placement", ignored.argument, {
        attribute: ignored.attribute,
        element: head.text,
      });
    return place(interpreter, element, list, head, false);
  }
  if (partial && element.facts) interpreter.setPartlyKnownName(head.key, "->.*");
  update(interpreter, element, list);
  const fromParent = scope.option("update_from_parent");
  if (fromParent === 0) return;
  for (const child of interpreter.model.elements.values()) {
    if (child.parent?.key === element.key)
      update(
        interpreter,
        child,
        fromParent instanceof Unknown
          ? list.map(({ attribute, site, argument }) => ({ attribute, site, argument, value: fromParent }))
          : list,
      );
  }
}

function update(interpreter: Interpreter, element: Element, settings: readonly Setting[]): void {
  for (const setting of settings) {
    if (
      setting.value instanceof Unknown &&
      !(interpreter.scope.setting(element, setting.attribute)?.value instanceof Unknown)
    )
      interpreter.lost++;
    element.settings.push(setting);
  }
}

function unknownHead(interpreter: Interpreter, statement: Command): void {
  const { head } = statement;
  const { scope, openSequence } = interpreter;
  const isPartlyKnown = head.key.includes(HOLE);
  if (isPartlyKnown) interpreter.setPartlyKnownName(head.key, "->.*");
  const isPlacement = statement.arguments.some(({ name }) => name?.key === "at");
  if (openSequence && isPlacement) openSequence.sequence.unknown ??= unknownClass(interpreter);
  if (isPartlyKnown) return;
  // An element that we cannot see is updated with a name and a value; any other form is no update.
  const mayBeElement = scope.incomplete !== undefined && statement.arguments[0]?.name !== undefined;
  interpreter.report("unknown-command", head, { word: head, mayExist: mayBeElement });
  if (!mayBeElement && openSequence && statement.arguments.length) interpreter.fatal();
  if (statement.joins) interpreter.markIncomplete(illegalValue(interpreter));
}
