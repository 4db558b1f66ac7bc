import type { CommandRun, Element, Sequence } from "../entities";
import type { Interpreter, Steps } from "../interpreter";
import { layOut } from "../layout/layout";
import { CannotSlice } from "../slicing/cannotSlice";
import { Slicer } from "../slicing/slicer";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";
import { needSequence } from "./use";

export const makethinCommands: Record<string, Handler> = { makethin };

/** The expansion in use stays the thick one, until the next USE. */
function* makethin(interpreter: Interpreter, run: CommandRun): Steps {
  const { scope, model, site } = interpreter;
  const top = needSequence(interpreter, run);
  const replaced = new Unknown("run", "MAKETHIN replaces it", site);
  if (!top) return scope.incomplete && interpreter.runUnseenCode(replaced);
  if (site.uncertainty) return forgetSliced(interpreter, top, replaced);
  // MAD-X slices only a sequence whose positions are centres.
  if (top.toCentre !== 0 && !top.unknown) return;
  try {
    const slicer = new Slicer(interpreter, run);
    yield* slicer.slice(top);
    for (const [key, element] of slicer.slices.made) model.elements.set(key, element);
    for (const [key, sequence] of slicer.sequences) model.sequences.set(key, sequence);
    scope.forget();
  } catch (error) {
    if (!(error instanceof CannotSlice)) throw error;
    const { reason } = error.unknown;
    const why = reason.startsWith("MAKETHIN") ? reason : `MAKETHIN replaces it, and ${reason}`;
    forgetSliced(interpreter, top, new Unknown("run", why, site));
  }
}

/** MAKETHIN reuses the names of what it slices for markers and thin lenses, so even their class is unknown. */
function forgetSliced(interpreter: Interpreter, top: Sequence, unknown: Unknown): void {
  const { scope, model, site } = interpreter;
  interpreter.state.hasUnknownSlices = true;
  const sequences = new Set([top]);
  const elements = new Set<Element>();
  for (const sequence of sequences) {
    if (sequence.unknown && sequence.unknown.cause !== "run") interpreter.setPartlyKnownName("\ue000", "->.*");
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
    model.sequences.set(sequence.key, { ...sequence, step: interpreter.now, previous: sequence, unknown });
  }
  for (const { name, key, parent } of elements) {
    model.elements.set(key, {
      name,
      key,
      step: interpreter.now,
      previous: model.elements.getByKey(key),
      site,
      parent,
      facts: undefined,
      initialSettings: [],
      updateSlot: model.updates.slotOf(key),
      unknown,
    });
  }
  const sliced = scope.sequence(top.key)!;
  interpreter.state.active.set(top.key, { site, sequence: sliced, layout: layOut(scope, sliced), range: undefined });
  interpreter.state.currentSequence = top.key;
}
