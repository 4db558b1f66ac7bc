import { HOLE, type Command, type Word } from "../../grammars/madx";
import { findCommand } from "../catalog";
import type { Element } from "./entities";
import { illegalValue } from "./expressions";
import { MISALIGNING } from "./layout/misalignment";
import type { IncidentDetails } from "./incidents";
import type { Interpreter } from "./interpreter";
import { plainSettings } from "./plainSettings";
import { place, placeSequence } from "./sequences";
import { completeSolenoid } from "./solenoids";
import { readSettings, valueSpan, type Settings } from "./settings";
import { Unknown, type Value } from "./value";

export const MAX_ELEMENT_NAME = 45;
/** They say where an element is, not what it is. */
const PLACING = new Set(["at", "from", "slot_id", "assembly_id", "mech_sep", "v_pos", "comments"]);

type LengthFault = IncidentDetails["element-length"]["fault"];
const FAULTS_WITHOUT_LENGTH = new Map<string | undefined, LengthFault>([
  ["rbend", "zero-bend"],
  ["sbend", "zero-bend"],
]);
const FAULTS_WITH_LENGTH = new Map<string | undefined, LengthFault>([
  ["marker", "thick-marker"],
  ["multipole", "thick-multipole"],
]);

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
    interpreter.markOpenSequenceUnknown(scope.incomplete);
    return;
  }
  if (parent && label.key === head.key) {
    if (list.some(({ attribute }) => !isPlacing(interpreter, attribute)))
      interpreter.report("self-definition", head, { word: label });
    if (interpreter.state.openSequence) place(interpreter, parent, list, label, false);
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
    initialSettings: list,
    updateSlot: model.updates.slotOf(label.key),
    unknown,
  };
  if (interpreter.state.openSequence && previous) return keepOldDefinition(interpreter, element, previous, label);
  if (unknown && !previous?.unknown) interpreter.madeUnknown++;
  model.elements.set(label.key, element);
  const length = checkLength(interpreter, element, head);
  if (facts?.name === "solenoid") completeSolenoid(interpreter, element, length);
  if (previous) noteStaleExpansions(interpreter, previous);
  if (interpreter.state.openSequence) place(interpreter, element, list, label, true, length);
}

function isPlacing(interpreter: Interpreter, attribute: string): boolean {
  return interpreter.state.openSequence !== undefined && (PLACING.has(attribute) || MISALIGNING.includes(attribute));
}

/** Inside a sequence, a name that exists keeps its element. */
function keepOldDefinition(interpreter: Interpreter, meant: Element, kept: Element, label: Word): void {
  const { scope } = interpreter;
  const differs = (attribute: string): boolean => {
    const type = meant.facts?.attributes.get(attribute)?.type;
    const read = (element: Element): unknown[] => {
      if (type === "string") return [scope.text(element, attribute)];
      return type?.endsWith("Array") ? scope.array(element, attribute) : [scope.stored(element, attribute)];
    };
    const [a, b] = [read(meant), read(kept)];
    return ![...a, ...b].some((value) => value instanceof Unknown) && String(a) !== String(b);
  };
  if (meant.facts && kept.facts && !meant.unknown && !kept.unknown) {
    const given =
      meant.parent?.key === kept.parent?.key
        ? meant.initialSettings.map(({ attribute }) => attribute)
        : ["l", ...meant.initialSettings.map(({ attribute }) => attribute)];
    const attribute =
      meant.facts === kept.facts ? given.find((each) => !isPlacing(interpreter, each) && differs(each)) : "class";
    if (attribute) interpreter.report("ignored-definition", label, { kept, attribute });
  }
  place(interpreter, kept, meant.initialSettings, label, true);
}

function checkLength(interpreter: Interpreter, element: Element, head: Word): Value {
  const { scope } = interpreter;
  const type = element.facts?.name;
  const length = scope.number(element, "l");
  const given = type === "multipole" ? scope.stored(element, "l") : length;
  if (typeof given !== "number") return length;
  const fault = (given === 0 ? FAULTS_WITHOUT_LENGTH : FAULTS_WITH_LENGTH).get(type);
  if (!fault) return length;
  const own = element.initialSettings.findLast(({ attribute }) => attribute === "l");
  if (own || !element.parent?.site)
    interpreter.report("element-length", own ? valueSpan(own) : head, { element, fault });
  if (fault !== "thick-multipole") interpreter.fatal();
  return length;
}

/** An expansion keeps pointing to the element that a redefinition has destroyed. */
function noteStaleExpansions(interpreter: Interpreter, element: Element): void {
  if (interpreter.site.uncertainty) return;
  const { active, staleElements } = interpreter.state;
  for (const [key, use] of active) {
    if (staleElements.get(key)?.use !== use && use.layout.has(element.key))
      staleElements.set(key, { use, element, site: interpreter.site });
  }
}

/** `name, …`: an update, or inside a sequence a placement. */
export function updateOrPlace(interpreter: Interpreter, statement: Command): void {
  const { scope } = interpreter;
  const { openSequence } = interpreter.state;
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
      ({ attribute }) => attribute !== "at" && attribute !== "from" && !MISALIGNING.includes(attribute),
    );
    if (ignored?.argument)
      interpreter.report("attribute-on-placement", ignored.argument, {
        attribute: ignored.attribute,
        element: head.text,
      });
    return place(interpreter, element, list, head, false);
  }
  if (partial && element.facts) interpreter.setPartlyKnownName(head.key, "->.*");
  interpreter.updateElement(element, list);
  const fromParent = scope.option("update_from_parent");
  if (fromParent === 0) return;
  for (const child of interpreter.model.elements.values()) {
    if (child.parent?.key === element.key)
      interpreter.updateElement(
        child,
        fromParent instanceof Unknown
          ? list.map(({ attribute, site, argument }) => ({ attribute, site, argument, value: fromParent }))
          : list,
      );
  }
}

function unknownHead(interpreter: Interpreter, statement: Command): void {
  const { head } = statement;
  const { scope } = interpreter;
  const { openSequence } = interpreter.state;
  const isPartlyKnown = head.key.includes(HOLE);
  if (isPartlyKnown) interpreter.setPartlyKnownName(head.key, "->.*");
  const isPlacement = statement.arguments.some(({ name }) => name?.key === "at");
  if (openSequence && isPlacement) interpreter.markOpenSequenceUnknown(unknownClass(interpreter));
  if (isPartlyKnown) return;
  // An element that we cannot see is updated with a name and a value; any other form is no update.
  const mayBeElement = scope.incomplete !== undefined && statement.arguments[0]?.name !== undefined;
  interpreter.report("unknown-command", head, { word: head, mayExist: mayBeElement });
  if (!mayBeElement && openSequence && statement.arguments.length) interpreter.fatal();
  if (statement.joins) interpreter.markIncomplete(illegalValue(interpreter));
}
