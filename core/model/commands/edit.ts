import type { Command } from "../../../grammars/madx";
import { Editor, type Entry } from "../layout/editor";
import { selectedBy, selectionsInForce } from "../layout/selection";
import { textSetting, type CommandRun, type Element, type Quantity } from "../entities";
import { illegalValue } from "../expressions";
import type { Outcome } from "../incidents";
import type { Interpreter } from "../interpreter";
import { valueSpan } from "../settings";
import { knownOr, Unknown } from "../value";
import type { Handler } from "./dispatch";
import { needSequence, reportFaults } from "./use";

type Edit = (editor: Editor, interpreter: Interpreter, run: CommandRun) => void;

/** An edit that we cannot follow leaves the sequence unknown. */
function editing(edit: Edit): Handler {
  return (interpreter, run) => {
    const { editor } = interpreter;
    if (!editor) return;
    const uncertainty =
      run.site.uncertainty ??
      [...run.settings.values()].map(({ value }) => value).find((value) => value instanceof Unknown);
    if (uncertainty) editor.giveUp(uncertainty);
    interpreter.state.stepsSpent += editor.size >> 8;
    if (!editor.unknown) edit(editor, interpreter, run);
    publish(interpreter, editor);
  };
}

export const editCommands: Record<string, Handler> = {
  seqedit: (interpreter, run) => {
    const sequence = needSequence(interpreter, run);
    interpreter.state.editor = sequence && new Editor(interpreter.scope, sequence);
    if (!sequence) return;
    if (!run.site.uncertainty) interpreter.state.active.delete(sequence.key);
    if (run.site.uncertainty) interpreter.editor!.giveUp(run.site.uncertainty);
    publish(interpreter, interpreter.editor!);
  },
  endedit: (interpreter) => {
    const { editor } = interpreter;
    editor?.renumber();
    if (editor) publish(interpreter, editor);
    interpreter.state.editor = undefined;
  },
  install: (interpreter, run, frame) => {
    defineInstalled(interpreter, run);
    return editing(install)(interpreter, run, frame);
  },
  remove: editing((editor, interpreter, run) => editor.remove(targets(editor, interpreter, run, "warning"))),
  move: editing(move),
  replace: editing((editor, interpreter, run) => {
    const entries = targets(editor, interpreter, run, "warning");
    const element = needElement(interpreter, run, "by");
    if (element) for (const entry of entries) editor.replace(entry, element, run.site);
  }),
  flatten: editing((editor, interpreter) => reportFaults(interpreter, editor.flatten())),
  reflect: editing((editor) => editor.reflect()),
  cycle: editing(cycle),
};

function publish({ model, now }: Interpreter, editor: Editor): void {
  const { key } = editor.sequence;
  model.sequences.set(key, editor.version(now, model.sequences.getByKey(key)));
}

function requireAttribute(interpreter: Interpreter, run: CommandRun, attribute: string): boolean {
  if (!run.settings.has(attribute))
    interpreter.report("required-attribute", (run.site.statement as Command).head, { attribute, fatal: false });
  return run.settings.has(attribute);
}

function needElement(interpreter: Interpreter, run: CommandRun, attribute: string): Element | undefined {
  if (!requireAttribute(interpreter, run, attribute)) return undefined;
  const name = textSetting(run, attribute) ?? "";
  const element = interpreter.scope.element(name);
  if (element) return element;
  if (interpreter.scope.incomplete) interpreter.editor?.giveUp(interpreter.scope.incomplete);
  else if (name)
    interpreter.report("unknown-target", valueSpan(run.settings.get(attribute)!), {
      name,
      what: attribute === "class" ? "class" : "element",
      outcome: "warning",
    });
  return undefined;
}

function reportAbsent(
  editor: Editor,
  interpreter: Interpreter,
  run: CommandRun,
  attribute: string,
  outcome: Outcome,
): void {
  const name = textSetting(run, attribute) ?? "";
  interpreter.report("unknown-target", valueSpan(run.settings.get(attribute)!), {
    name,
    what: "member",
    outcome,
    sequence: interpreter.scope.sequence(editor.sequence.key)!,
  });
}

function selected(editor: Editor, interpreter: Interpreter): Entry[] {
  const selections = selectionsInForce(interpreter.scope, "seqedit");
  const uncertainty = selections instanceof Unknown ? selections : undefined;
  const entries = selections instanceof Unknown ? undefined : selectedBy(interpreter.scope, editor.entries, selections);
  if (!entries)
    editor.giveUp(
      uncertainty ?? new Unknown("run", "SEQEDIT works on a selection that we cannot determine", interpreter.site),
    );
  return entries ?? [];
}

function targets(editor: Editor, interpreter: Interpreter, run: CommandRun, outcome: Outcome): Entry[] {
  if (!requireAttribute(interpreter, run, "element")) return [];
  const name = textSetting(run, "element") ?? "";
  if (name === "selected") return selected(editor, interpreter);
  const entry = editor.find(name);
  if (!entry) reportAbsent(editor, interpreter, run, "element", outcome);
  return entry ? [entry] : [];
}

/** With a class, INSTALL defines the element. The two share their attributes from then on. */
function defineInstalled(interpreter: Interpreter, run: CommandRun): void {
  const { scope, model, site } = interpreter;
  const name = textSetting(run, "element");
  if (!run.settings.has("class")) return;
  if (!name) return interpreter.markIncomplete(illegalValue(interpreter));
  const parent = needElement(interpreter, run, "class");
  if (scope.element(name)) return;
  const unknown = site.uncertainty ?? (parent ? parent.unknown : illegalValue(interpreter));
  model.elements.set(name.toLowerCase(), {
    name,
    key: name.toLowerCase(),
    step: interpreter.now,
    previous: undefined,
    site,
    parent,
    facts: parent?.facts,
    initialSettings: parent?.initialSettings ?? [],
    updateSlot: parent?.updateSlot ?? model.updates.slotOf(name.toLowerCase()),
    unknown,
  });
}

function install(editor: Editor, interpreter: Interpreter, run: CommandRun): void {
  const element = needElement(interpreter, run, "element");
  if (!element || !requireAttribute(interpreter, run, "at")) return;
  const at = run.settings.get("at")!.value as Quantity;
  const from = textSetting(run, "from");
  const origins =
    from === "selected"
      ? selected(editor, interpreter).map(({ placement }) => `${placement.key}[${placement.occurrence}]`)
      : [from];
  for (const origin of origins) {
    const offset = origin === undefined ? 0 : editor.positionOf(origin);
    if (offset === undefined) reportAbsent(editor, interpreter, run, "from", "warning");
    else
      place(
        editor,
        interpreter,
        run,
        element,
        { at, from: origin },
        offset + knownOr(interpreter.scope.resolve(at), NaN),
      );
  }
}

function place(
  editor: Editor,
  interpreter: Interpreter,
  run: CommandRun,
  element: Element,
  where: { at: Quantity; from: string | undefined },
  position: number,
): void {
  const { site, scope } = interpreter;
  const value = Number.isNaN(position) ? new Unknown("run", "its position is unknown", site) : position;
  if (value instanceof Unknown) return editor.giveUp(value);
  editor.insert(element, where, position, site, scope.commandNumber(run, "last") !== 0);
  // MAD-X notes the position in the element itself.
  interpreter.updateElement(element, [{ attribute: "at", value, site, argument: undefined }]);
}

function move(editor: Editor, interpreter: Interpreter, run: CommandRun): void {
  const { scope } = interpreter;
  const entries = targets(editor, interpreter, run, "silent");
  const isRelative = run.settings.has("by");
  if (!isRelative && !requireAttribute(interpreter, run, textSetting(run, "element") === "selected" ? "by" : "to"))
    return;
  const from = isRelative ? undefined : textSetting(run, "from");
  const origin = from === undefined ? 0 : editor.positionOf(from);
  if (origin === undefined) return reportAbsent(editor, interpreter, run, "from", "warning");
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
    place(editor, interpreter, run, scope.element(entry.placement.key)!, { at: position, from: undefined }, position);
  }
}

function cycle(editor: Editor, interpreter: Interpreter, run: CommandRun): void {
  const { scope, model, site } = interpreter;
  if (!requireAttribute(interpreter, run, "start")) return;
  const name = textSetting(run, "start") ?? "";
  const entry = name.includes("[") ? undefined : editor.find(name);
  const element = scope.element(name);
  if (!entry || !element)
    return entry
      ? editor.giveUp(illegalValue(interpreter))
      : reportAbsent(editor, interpreter, run, "start", "warning");
  const length = scope.number(element, "l");
  if (typeof length === "number" && length > 0)
    interpreter.report("thick-cycle", valueSpan(run.settings.get("start")!), { element: element.name, length });
  const copy = `${editor.sequence.key}${name}_p_`;
  model.elements.set(copy, {
    ...element,
    name: copy,
    key: copy,
    step: interpreter.now,
    previous: model.elements.getByKey(copy),
    site,
    parent: element,
  });
  if (length === 0) editor.cycle(entry, site);
  else editor.giveUp(illegalValue(interpreter));
}
