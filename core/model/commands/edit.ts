import type { Command } from "../../../grammars/madx/ast";
import { Editor, type Entry } from "../layout/editor";
import { selectedBy } from "../layout/selection";
import { textSetting, type CommandRun, type Element, type Quantity } from "../entities";
import { illegalValue } from "../expressions";
import type { Outcome } from "../incidents";
import type { Machine } from "../machine";
import { valueSpan } from "../settings";
import { knownOr, Unknown } from "../value";
import type { Handler } from "./dispatch";
import { needSequence, reportFaults } from "./use";

type Edit = (editor: Editor, machine: Machine, run: CommandRun) => void;

/** An edit that we cannot follow leaves the sequence unknown. */
function editing(edit: Edit): Handler {
  return (machine, run) => {
    const { editor } = machine;
    if (!editor) return;
    const doubt =
      run.site.doubt ?? [...run.settings.values()].map(({ value }) => value).find((value) => value instanceof Unknown);
    if (doubt) editor.giveUp(doubt);
    machine.spent += editor.size >> 8;
    if (!editor.unknown) edit(editor, machine, run);
    publish(machine, editor, false);
  };
}

export const editCommands: Record<string, Handler> = {
  seqedit: (machine, run) => {
    const sequence = needSequence(machine, run);
    machine.editor = sequence && new Editor(machine.scope, sequence);
    if (!sequence) return;
    if (!run.site.doubt) machine.active.delete(sequence.key);
    if (run.site.doubt) machine.editor!.giveUp(run.site.doubt);
    publish(machine, machine.editor!, true);
  },
  endedit: (machine) => {
    machine.editor?.renumber();
    machine.editor = undefined;
  },
  select: (machine, run) => {
    if (textSetting(run, "flag") !== "seqedit") return;
    const clears = run.settings.has("clear") && machine.scope.commandNumber(run, "clear") === 1;
    if (clears) machine.editSelections = [];
    else machine.editSelections.push(run);
  },
  install: (machine, run, frame) => {
    defineInstalled(machine, run);
    return editing(install)(machine, run, frame);
  },
  remove: editing((editor, machine, run) => editor.remove(targets(editor, machine, run, "warning"))),
  move: editing(move),
  replace: editing((editor, machine, run) => {
    const entries = targets(editor, machine, run, "warning");
    const element = needElement(machine, run, "by");
    if (element) for (const entry of entries) editor.replace(entry, element, run.site);
  }),
  flatten: editing((editor, machine) => reportFaults(machine, editor.flatten())),
  reflect: editing((editor) => editor.reflect()),
  cycle: editing(cycle),
};

/** The edited sequence is one new version, which each edit changes in place. */
function publish(machine: Machine, { sequence }: Editor, isNew: boolean): void {
  if (isNew) sequence.step = machine.now;
  machine.model.sequences.set(sequence.key, sequence);
}

function requireAttribute(machine: Machine, run: CommandRun, attribute: string): boolean {
  if (!run.settings.has(attribute))
    machine.report("required-attribute", (run.site.statement as Command).head, { attribute, fatal: false });
  return run.settings.has(attribute);
}

function needElement(machine: Machine, run: CommandRun, attribute: string): Element | undefined {
  if (!requireAttribute(machine, run, attribute)) return undefined;
  const name = textSetting(run, attribute) ?? "";
  const element = machine.scope.element(name);
  if (element) return element;
  if (machine.scope.incomplete) machine.editor?.giveUp(machine.scope.incomplete);
  else if (name)
    machine.report("unknown-target", valueSpan(run.settings.get(attribute)!), {
      name,
      what: attribute === "class" ? "class" : "element",
      outcome: "warning",
    });
  return undefined;
}

function reportAbsent(editor: Editor, machine: Machine, run: CommandRun, attribute: string, outcome: Outcome): void {
  const name = textSetting(run, attribute) ?? "";
  machine.report("unknown-target", valueSpan(run.settings.get(attribute)!), {
    name,
    what: "member",
    outcome,
    sequence: editor.sequence,
  });
}

function selected(editor: Editor, machine: Machine): Entry[] {
  const doubt =
    machine.editSelections.find(({ site }) => site.doubt)?.site.doubt ??
    machine.scope.staleSince(machine.editSelections[0]?.site.step ?? -1);
  const entries = doubt ? undefined : selectedBy(machine.scope, editor.entries, machine.editSelections);
  if (!entries)
    editor.giveUp(doubt ?? new Unknown("run", "SEQEDIT works on a selection that we cannot follow", machine.site));
  return entries ?? [];
}

function targets(editor: Editor, machine: Machine, run: CommandRun, outcome: Outcome): Entry[] {
  if (!requireAttribute(machine, run, "element")) return [];
  const name = textSetting(run, "element") ?? "";
  if (name === "selected") return selected(editor, machine);
  const entry = editor.find(name);
  if (!entry) reportAbsent(editor, machine, run, "element", outcome);
  return entry ? [entry] : [];
}

/** With a class, INSTALL defines the element. The two share their attributes from then on. */
function defineInstalled(machine: Machine, run: CommandRun): void {
  const { scope, model, site } = machine;
  const name = textSetting(run, "element");
  if (!run.settings.has("class")) return;
  if (!name) return machine.loseTrack(illegalValue(machine));
  const parent = needElement(machine, run, "class");
  if (scope.element(name)) return;
  const unknown = site.doubt ?? (parent ? parent.unknown : illegalValue(machine));
  model.elements.set(name, {
    name,
    key: name.toLowerCase(),
    step: machine.now,
    previous: undefined,
    site,
    parent,
    facts: parent?.facts,
    settings: parent?.settings ?? [],
    unknown,
  });
}

function install(editor: Editor, machine: Machine, run: CommandRun): void {
  const element = needElement(machine, run, "element");
  if (!element || !requireAttribute(machine, run, "at")) return;
  const at = run.settings.get("at")!.value as Quantity;
  const from = textSetting(run, "from");
  const origins =
    from === "selected"
      ? selected(editor, machine).map(({ placement }) => `${placement.key}[${placement.occurrence}]`)
      : [from];
  for (const origin of origins) {
    const offset = origin === undefined ? 0 : editor.positionOf(origin);
    if (offset === undefined) reportAbsent(editor, machine, run, "from", "warning");
    else place(editor, machine, run, element, { at, from: origin }, offset + knownOr(machine.scope.resolve(at), NaN));
  }
}

function place(
  editor: Editor,
  machine: Machine,
  run: CommandRun,
  element: Element,
  where: { at: Quantity; from: string | undefined },
  position: number,
): void {
  const { site, scope } = machine;
  const value = Number.isNaN(position) ? new Unknown("run", "its position is unknown", site) : position;
  if (value instanceof Unknown) return editor.giveUp(value);
  editor.insert(element, where, position, site, scope.commandNumber(run, "last") !== 0);
  // MAD-X notes the position in the element itself.
  element.settings.push({ attribute: "at", value, site, argument: undefined });
}

function move(editor: Editor, machine: Machine, run: CommandRun): void {
  const { scope } = machine;
  const entries = targets(editor, machine, run, "silent");
  const isRelative = run.settings.has("by");
  if (!isRelative && !requireAttribute(machine, run, textSetting(run, "element") === "selected" ? "by" : "to")) return;
  const from = isRelative ? undefined : textSetting(run, "from");
  const origin = from === undefined ? 0 : editor.positionOf(from);
  if (origin === undefined) return reportAbsent(editor, machine, run, "from", "warning");
  const isIntricate =
    scope.option("keep_exp_move") !== 0 ||
    (entries.length > 1 && editor.entries.some(({ placement }) => placement.from)) ||
    entries.some(({ placement }) => placement.isSequence);
  if (isIntricate)
    return editor.giveUp(new Unknown("run", "MOVE shifts positions that depend on each other", run.site));
  const distance = knownOr(scope.commandNumber(run, isRelative ? "by" : "to"), NaN);
  for (const entry of entries) {
    const position = distance + (isRelative ? entry.position : origin);
    editor.remove([entry]);
    place(editor, machine, run, scope.element(entry.placement.key)!, { at: position, from: undefined }, position);
  }
}

function cycle(editor: Editor, machine: Machine, run: CommandRun): void {
  const { scope, model, site } = machine;
  if (!requireAttribute(machine, run, "start")) return;
  const name = textSetting(run, "start") ?? "";
  const entry = name.includes("[") ? undefined : editor.find(name);
  const element = scope.element(name);
  if (!entry || !element)
    return entry ? editor.giveUp(illegalValue(machine)) : reportAbsent(editor, machine, run, "start", "warning");
  const length = scope.number(element, "l");
  if (typeof length === "number" && length > 0)
    machine.report("thick-cycle", valueSpan(run.settings.get("start")!), { element: element.name, length });
  const copy = `${editor.sequence.key}${name}_p_`;
  model.elements.set(copy, {
    ...element,
    name: copy,
    key: copy,
    step: machine.now,
    previous: model.elements.getByKey(copy),
    site,
    parent: element,
  });
  if (length === 0) editor.cycle(entry, site);
  else editor.giveUp(illegalValue(machine));
}
