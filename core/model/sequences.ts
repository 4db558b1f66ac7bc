import type { Command, Word } from "../../grammars/madx/ast";
import { HOLE } from "../../grammars/madx/placeholders";
import { findCommand } from "../catalog/catalog";
import { markerPlacement } from "./layout/layout";
import { Formula, type Element, type Placement, type Quantity, type Sequence, type Setting } from "./entities";
import { illegalValue } from "./expressions";
import type { Machine } from "./machine";
import { lastSetting, readSettings } from "./settings";
import { Unknown, type Value } from "./value";

const MISALIGNMENT = /^d(?:[xys]|theta|phi|psi)$/;

export function openSequence(machine: Machine, statement: Command, label: Word): void {
  const { site } = machine;
  if (machine.openSequence) reportUnended(machine, false);
  const { list, partial } = readSettings(machine, findCommand("sequence")!, statement.arguments);
  const length = (lastSetting(list, "l")?.value ?? 0) as Quantity;
  if (length === 0 && !partial) {
    machine.report("required-attribute", statement.head, { attribute: "l", fatal: true });
    machine.fatal();
  }
  // MAD-X looks at the bare word, and at the first `refer` only.
  const refer = list.find(({ attribute }) => attribute === "refer");
  const word = refer?.argument?.value?.kind === "name" ? refer.argument.value.key : "";
  const refpos = lastSetting(list, "refpos")?.value;
  const unknown =
    site.doubt ??
    partial ??
    [refer?.value, refpos].find((value) => value instanceof Unknown) ??
    (length === 0 ? illegalValue(machine) : undefined);
  if (label.key.includes(HOLE))
    machine.loseTrack(new Unknown("placeholder", "a sequence is named by a template placeholder", site));
  const sequence = defineSequence(machine, label, {
    toCentre: word === "entry" ? 0.5 : word === "exit" ? -0.5 : 0,
    length,
    refpos: typeof refpos === "string" ? refpos : undefined,
    placements: [markerPlacement(`${label.key}$start`, site, 0)],
    unknown,
  });
  const placed = new Map<string, Placement>();
  sequence.lastPlaced = placed;
  machine.openSequence = { sequence, placed };
  machine.currentSequence = label.key;
}

/** Makes a new sequence of that name, with its two markers. It has no expansion yet. */
export function defineSequence(
  machine: Machine,
  { text: name, key }: Pick<Word, "text" | "key">,
  contents: Pick<Sequence, "toCentre" | "length" | "refpos" | "placements" | "unknown">,
  site = machine.site,
): Sequence {
  const { model } = machine;
  const sequence: Sequence = {
    name,
    key,
    step: machine.now,
    previous: model.sequences.getByKey(key),
    site,
    deleted: false,
    ...contents,
  };
  model.sequences.set(name, sequence, key);
  if (!machine.site.doubt) machine.active.delete(key);
  const parent = model.elements.getByKey("marker");
  for (const end of ["$start", "$end"]) {
    const previous = model.elements.getByKey(key + end);
    model.elements.set(name + end, {
      name: name + end,
      key: key + end,
      step: machine.now,
      previous,
      site,
      parent,
      facts: parent?.facts,
      settings: [],
      unknown: undefined,
    });
  }
  return sequence;
}

export function closeSequence(machine: Machine, statement: Command): void {
  const open = machine.openSequence;
  if (!open) {
    if (machine.openBlocks.get("sequence") !== "unsure")
      machine.report("outside-block", statement.head, { opener: "sequence" });
    return;
  }
  const { sequence } = open;
  sequence.placements.push(markerPlacement(`${sequence.key}$end`, machine.site, sequence.length));
  machine.openSequence = undefined;
  if (machine.site.doubt) machine.openBlocks.set("sequence", "unsure");
}

/** Reports the open sequence, and goes on as if it had been ended. */
export function reportUnended(machine: Machine, isNeededNow: boolean): void {
  const { sequence } = machine.openSequence!;
  const { site } = sequence;
  const mayBeEnded =
    site.doubt ?? machine.scope.staleSince(site.step) ?? (machine.model.job.isFragment && !isNeededNow);
  if (!mayBeEnded) {
    machine.reportAt("unended-sequence", site, (site.statement as Command).label!, {
      neededBy: isNeededNow ? machine.site : undefined,
    });
    if (isNeededNow) machine.fatal();
  }
  sequence.unknown ??= illegalValue(machine);
  machine.openSequence = undefined;
}

export function place(
  machine: Machine,
  element: Element,
  settings: readonly Setting[],
  word: Word,
  isDefinition: boolean,
  length?: Value,
): void {
  // A new element cannot have been placed.
  const first = isDefinition && length === undefined ? machine.openSequence!.placed.get(element.key) : undefined;
  if (first && !machine.site.doubt && !first.site.doubt) {
    machine.report("placed-twice", word, { word, first: first.site });
    machine.fatal();
  }
  const misalignment =
    length === undefined ? settings.filter(({ attribute }) => MISALIGNMENT.test(attribute)) : undefined;
  addPlacement(
    machine,
    element.key,
    false,
    settings,
    word,
    length ?? machine.scope.number(element, "l"),
    misalignment?.length ? misalignment : undefined,
  );
}

export function placeSequence(machine: Machine, sequence: Sequence, settings: readonly Setting[], word: Word): void {
  addPlacement(machine, sequence.key, true, settings, word, machine.scope.resolve(sequence.length), undefined);
}

function addPlacement(
  machine: Machine,
  key: string,
  isSequence: boolean,
  settings: readonly Setting[],
  word: Word,
  lengthWhenPlaced: Value,
  misalignment: Setting[] | undefined,
): void {
  const { site } = machine;
  const { sequence, placed } = machine.openSequence!;
  let at = lastSetting(settings, "at")?.value as Quantity | undefined;
  if (at === undefined) {
    const mayBeHidden = (site.statement as Command).arguments.some(({ name, text }) =>
      (name?.key ?? text).includes(HOLE),
    );
    if (!mayBeHidden) machine.report("required-attribute", word, { attribute: "at", fatal: true });
    if (!mayBeHidden) machine.fatal();
    at = illegalValue(machine);
  }
  // MAD-X computes a deferred position once on reading, which makes its variables exist.
  if (at instanceof Formula) machine.scope.resolve(at);
  const from = lastSetting(settings, "from")?.value;
  sequence.unknown ??= site.doubt;
  const placement: Placement = {
    key,
    isSequence,
    occurrence: (placed.get(key)?.occurrence ?? 0) + 1,
    site,
    at: from instanceof Unknown ? from : at,
    from: typeof from === "string" && from ? from : undefined,
    lengthWhenPlaced,
    misalignment,
  };
  sequence.placements.push(placement);
  placed.set(key, placement);
}
