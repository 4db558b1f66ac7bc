import type { Command } from "../../../grammars/madx/ast";
import { layOut, Layout, type LayoutFault } from "../layout/layout";
import { expandLine } from "../layout/lines";
import { textSetting, type CommandRun, type Element, type Sequence, type Use } from "../entities";
import { LOOP_BUDGET } from "../limits";
import type { Machine } from "../machine";
import { defineSequence, reportUnended } from "../sequences";
import { valueSpan } from "../settings";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

/** The commands that expand, slice, cut or delete a sequence. */
export const useCommands: Record<string, Handler> = {
  use,
  makethin,
  extract: (machine, run) => {
    const source = needSequence(machine, run);
    const name = textSetting(run, "newname") ?? `${textSetting(run, "sequence")}_1`;
    const unknown = new Unknown("run", "EXTRACT makes the sequence", run.site);
    defineSequence(
      machine,
      { text: name, key: name },
      { toCentre: 0, length: unknown, refpos: undefined, placements: source?.placements ?? [], unknown },
    );
  },
  delete: (machine, run) => {
    const previous = machine.scope.sequence(textSetting(run, "sequence") ?? "");
    if (!previous) return;
    machine.model.sequences.set(previous.key, {
      ...previous,
      step: machine.now,
      previous,
      deleted: !run.site.doubt,
      unknown: run.site.doubt,
    });
    if (!run.site.doubt) machine.active.delete(previous.key);
  },
};

/** The sequence that a command names. A name that is none is reported. */
export function needSequence(machine: Machine, run: CommandRun, attribute = "sequence"): Sequence | undefined {
  const name = textSetting(run, attribute);
  const setting = run.settings.get(attribute);
  const sequence = name === undefined ? undefined : machine.scope.sequence(name);
  if (!setting && !run.site.doubt)
    machine.report("required-attribute", (run.site.statement as Command).head, { attribute, fatal: false });
  else if (name !== undefined && !sequence && !machine.scope.incomplete)
    machine.report("unknown-target", valueSpan(setting!), { name, what: "sequence", outcome: "warning" });
  return sequence;
}

export function reportFaults(machine: Machine, faults: readonly LayoutFault[]): void {
  const { site } = machine;
  for (const fault of faults) machine.reportAt("layout", fault.site, fault.span, { fault, neededBy: site });
  if (faults.some((fault) => fault.kind !== "too-large")) machine.fatal();
}

function use(machine: Machine, run: CommandRun): void {
  const { scope, site } = machine;
  if (machine.openSequence) reportUnended(machine, true);
  const attribute = run.settings.has("period") ? "period" : "sequence";
  const key = textSetting(run, attribute) ?? "";
  convertLine(machine, key);
  const sequence = needSequence(machine, run, attribute);
  if (!sequence) {
    // The commands that follow are spared the message that this one has had.
    machine.unsureOfUse = true;
    machine.currentSequence = key;
    return;
  }
  if (!scope.beam(key).site && !scope.incomplete) {
    machine.report("no-beam", (site.statement as Command).head, { sequence: sequence.name });
    machine.fatal();
  }
  const unread = machine.unreadErrors;
  if (unread?.sequence === key && !site.doubt)
    machine.report("wiped-errors", (site.statement as Command).head, { assigned: unread.site });
  if (unread?.sequence === key) machine.unreadErrors = undefined;

  const layout =
    machine.spent > LOOP_BUDGET
      ? new Layout([], NaN, [], new Unknown("limit", "the job runs past the limit of steps", site))
      : layOut(scope, sequence);
  if (machine.model.uses.length >= FREE_EXPANSIONS) machine.spent += layout.nodes.length;
  reportFaults(machine, layout.faults);
  const expansion: Use = { site, sequence, layout, range: textSetting(run, "range") };
  machine.model.uses.push(expansion);
  machine.active.set(key, (run.use = expansion));
  machine.currentSequence = key;
}

/** Further expansions count against the budget of steps, element by element. */
const FREE_EXPANSIONS = 20;

/** The first USE of a line makes a sequence of it, with the lengths of that moment. */
function convertLine(machine: Machine, key: string): void {
  const { scope, model } = machine;
  const line = scope.line(key);
  if (!line || (model.sequences.getByKey(key)?.step ?? -1) > line.step) return;
  const { faults, ...contents } = expandLine(scope, line);
  reportFaults(machine, faults);
  defineSequence(
    machine,
    { text: line.name, key },
    { ...contents, toCentre: 0, refpos: undefined, unknown: contents.unknown ?? machine.site.doubt },
    line.site,
  );
}

/** MAKETHIN reuses the names of what it slices for markers and thin lenses, so even their class is unknown. */
function makethin(machine: Machine, run: CommandRun): void {
  const { scope, model, site } = machine;
  const top = needSequence(machine, run);
  const unknown = new Unknown("run", "MAKETHIN replaces it", site);
  if (!top) return scope.incomplete && machine.goBlind(unknown);
  model.isSliced = true;
  const sequences = new Set([top]);
  const elements = new Set<Element>();
  for (const sequence of sequences) {
    if (sequence.unknown && sequence.unknown.cause !== "run") machine.setVaguely("\ue000", "->.*");
    for (const { key, isSequence } of sequence.placements) {
      const inner = isSequence ? scope.sequence(key) : undefined;
      if (inner) sequences.add(inner);
      for (
        let element = isSequence ? undefined : scope.element(key);
        element?.site && element.facts?.name !== "marker" && !elements.has(element);
        element = element.parent
      )
        elements.add(element);
    }
    model.sequences.set(sequence.key, { ...sequence, step: machine.now, previous: sequence, unknown });
  }
  for (const { name, key, parent } of elements) {
    model.elements.set(
      name,
      {
        name,
        key,
        step: machine.now,
        previous: model.elements.getByKey(key),
        site,
        parent,
        facts: undefined,
        settings: [],
        unknown,
      },
      key,
    );
  }
  const sliced = scope.sequence(top.key)!;
  machine.active.set(top.key, { site, sequence: sliced, layout: layOut(scope, sliced), range: undefined });
  machine.currentSequence = top.key;
}
