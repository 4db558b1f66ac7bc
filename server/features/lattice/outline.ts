import type { Table } from "../../../grammars/tfs";
import { beamSizeOf, knobsOf, Lattice, statesOfSequence, stripOf, stripOfTable } from "../../../core/lattice";
import type { Outline } from "../../../protocol";
import { describeMoment } from "./places";

const MAX_MOMENTS = 200;

/** `table` is MAD-X's, for a lattice whose layout or strengths only a run knows. */
export function outlineOf(id: string, written: Lattice, tried: Lattice, table: Table | undefined): Outline {
  const { model, key, name } = written.sequenceAtStep;
  const found = statesOfSequence(model, key).slice(0, MAX_MOMENTS);
  const isFirstKnown = written.optics.accuracy === "unknown" && Lattice.of(found[0]!).optics.accuracy !== "unknown";
  return {
    id,
    name,
    moments: found.map(describeMoment),
    isFirstKnown,
    knobs: knobsOf(written).map(({ name, key, value, formula, elements, effect }) => ({
      name,
      key,
      value,
      formula,
      elements,
      effect,
    })),
    beamSize: beamSizeOf(written),
    isRing: written.options.isPeriodic,
    strip: table && tried.optics.accuracy === "unknown" ? stripOfTable(table) : stripOf(tried),
  };
}
