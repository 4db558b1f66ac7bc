import { HOLE, type Command, type Word } from "../../grammars/madx";
import { findCommand } from "../catalog";
import { markerPlacement } from "./layout/layout";
import { Formula, type Element, type Placement, type Quantity, type Sequence, type Setting } from "./entities";
import { illegalValue } from "./expressions";
import { MISALIGNING } from "./layout/misalignment";
import type { Interpreter } from "./interpreter";
import { lastSetting, readSettings } from "./settings";
import { Unknown, type Value } from "./value";

const TO_CENTRE = new Map<string, Sequence["toCentre"]>([
  ["entry", 0.5],
  ["exit", -0.5],
]);

export function openSequence(interpreter: Interpreter, statement: Command, label: Word): void {
  const { site } = interpreter;
  if (interpreter.state.openSequence) reportUnended(interpreter, false);
  const { list, partial } = readSettings(interpreter, findCommand("sequence")!, statement.arguments);
  const length = (lastSetting(list, "l")?.value ?? 0) as Quantity;
  if (length === 0 && !partial) {
    interpreter.report("required-attribute", statement.head, { attribute: "l", fatal: true });
    interpreter.fatal();
  }
  // MAD-X looks at the bare word, and at the first `refer` only.
  const refer = list.find(({ attribute }) => attribute === "refer");
  const word = refer?.argument?.value?.kind === "name" ? refer.argument.value.key : "";
  const refpos = lastSetting(list, "refpos")?.value;
  const unknown =
    site.uncertainty ??
    partial ??
    [refer?.value, refpos].find((value) => value instanceof Unknown) ??
    (length === 0 ? illegalValue(interpreter) : undefined);
  if (label.key.includes(HOLE))
    interpreter.markIncomplete(new Unknown("placeholder", "a sequence is named by a template placeholder", site));
  interpreter.state.openSequence = defineSequence(interpreter, label, {
    toCentre: TO_CENTRE.get(word) ?? 0,
    length,
    refpos: typeof refpos === "string" ? refpos : undefined,
    placements: [markerPlacement(`${label.key}$start`, site, 0)],
    unknown,
  });
  interpreter.state.currentSequence = label.key;
}

/** Makes a new sequence of that name, with its two markers. It has no expansion yet. */
export function defineSequence(
  interpreter: Interpreter,
  { text: name, key }: Pick<Word, "text" | "key">,
  contents: Pick<Sequence, "toCentre" | "length" | "refpos" | "placements" | "unknown">,
  site = interpreter.site,
): Sequence {
  const { model } = interpreter;
  const sequence: Sequence = {
    name,
    key,
    step: interpreter.now,
    previous: model.sequences.getByKey(key),
    site,
    deleted: false,
    ...contents,
  };
  model.sequences.set(key, sequence);
  if (!interpreter.site.uncertainty) interpreter.state.active.delete(key);
  const parent = model.elements.getByKey("marker");
  for (const end of ["$start", "$end"]) {
    const previous = model.elements.getByKey(key + end);
    model.elements.set(key + end, {
      name: name + end,
      key: key + end,
      step: interpreter.now,
      previous,
      site,
      parent,
      facts: parent?.facts,
      initialSettings: [],
      updateSlot: model.updates.slotOf(key + end),
      unknown: undefined,
    });
  }
  return sequence;
}

export function closeSequence(interpreter: Interpreter, statement: Command): void {
  const open = interpreter.state.openSequence;
  if (!open) {
    if (interpreter.state.openBlocks.get("sequence") !== "unknown")
      interpreter.report("outside-block", statement.head, { opener: "sequence" });
    return;
  }
  finishSequence(interpreter, open, [markerPlacement(`${open.key}$end`, interpreter.site, open.length)]);
  if (interpreter.site.uncertainty) interpreter.state.openBlocks.set("sequence", "unknown");
}

/** The whole sequence takes the place of its empty start. Each placement has a step of its own. */
function finishSequence({ model, state, reuse }: Interpreter, open: Sequence, end: Placement[]): void {
  const all = model.list("placements");
  const placed = all.slice(all.findLastIndex(({ site }) => site.step < open.step) + 1);
  model.sequences.set(open.key, reuse.sequence({ ...open, placements: open.placements.concat(placed, end) }));
  state.openSequence = undefined;
}

/** Reports the open sequence, and goes on as if it had been ended. */
export function reportUnended(interpreter: Interpreter, isNeededNow: boolean): void {
  const sequence = interpreter.state.openSequence!;
  const { site } = sequence;
  const mayBeEnded =
    site.uncertainty ?? interpreter.scope.staleSince(site.step) ?? (interpreter.model.job.isFragment && !isNeededNow);
  if (!mayBeEnded) {
    interpreter.reportAt("unended-sequence", site, (site.statement as Command).label!, {
      neededBy: isNeededNow ? interpreter.site : undefined,
    });
    if (isNeededNow) interpreter.fatal();
  }
  finishSequence(interpreter, { ...sequence, unknown: sequence.unknown ?? illegalValue(interpreter) }, []);
}

export function place(
  interpreter: Interpreter,
  element: Element,
  settings: readonly Setting[],
  word: Word,
  isDefinition: boolean,
  length?: Value,
): void {
  // A new element cannot have been placed.
  const first = isDefinition && length === undefined ? lastPlacement(interpreter, element.key) : undefined;
  if (first && !interpreter.site.uncertainty && !first.site.uncertainty) {
    interpreter.report("placed-twice", word, { word, first: first.site });
    interpreter.fatal();
  }
  const misalignment =
    length === undefined ? settings.filter(({ attribute }) => MISALIGNING.includes(attribute)) : undefined;
  addPlacement(
    interpreter,
    element.key,
    false,
    settings,
    word,
    length ?? interpreter.scope.number(element, "l"),
    misalignment?.length ? misalignment : undefined,
  );
}

export function placeSequence(
  interpreter: Interpreter,
  sequence: Sequence,
  settings: readonly Setting[],
  word: Word,
): void {
  addPlacement(interpreter, sequence.key, true, settings, word, interpreter.scope.resolve(sequence.length), undefined);
}

function addPlacement(
  interpreter: Interpreter,
  key: string,
  isSequence: boolean,
  settings: readonly Setting[],
  word: Word,
  lengthWhenPlaced: Value,
  misalignment: Setting[] | undefined,
): void {
  const { site } = interpreter;
  let at = lastSetting(settings, "at")?.value as Quantity | undefined;
  if (at === undefined) {
    const mayBeHidden = (site.statement as Command).arguments.some(({ name, text }) =>
      (name?.key ?? text).includes(HOLE),
    );
    if (!mayBeHidden) interpreter.report("required-attribute", word, { attribute: "at", fatal: true });
    if (!mayBeHidden) interpreter.fatal();
    at = illegalValue(interpreter);
  }
  // MAD-X computes a deferred position once on reading, which makes its variables exist.
  if (at instanceof Formula) interpreter.scope.resolve(at);
  const from = lastSetting(settings, "from")?.value;
  interpreter.markOpenSequenceUnknown(site.uncertainty);
  const placement: Placement = {
    key,
    isSequence,
    occurrence: (lastPlacement(interpreter, key)?.occurrence ?? 0) + 1,
    site,
    at: from instanceof Unknown ? from : at,
    from: typeof from === "string" && from ? from : undefined,
    lengthWhenPlaced,
    misalignment,
  };
  interpreter.model.append("placements", placement);
  interpreter.state.lastPlaced.set(key, placement);
}

/** In the open sequence. */
function lastPlacement({ state }: Interpreter, key: string): Placement | undefined {
  const last = state.lastPlaced.getByKey(key);
  return last && last.site.step > state.openSequence!.step ? last : undefined;
}
