import { elementMap } from "./elements/elementMap";
import { misalignmentMaps } from "./elements/misalignment";
import type { BeamlineElement } from "./input/elements";
import type { MapSettings, TwissInput } from "./input/twissInput";
import type { ElementMap, Tracker } from "./maps/tracker";

/** Work that can pause. It does so after about a millisecond. */
export type Pausable<Result> = Generator<void, Result>;

export interface RowMaps {
  /** Into the axes of a misaligned element. */
  entrance: ElementMap | undefined;
  body: ElementMap | undefined;
  exit: ElementMap | undefined;
}

const ROWS_BETWEEN_PAUSES = 256;

/** Calls `work` for one stretch of the rows after another. */
export function* inStretches(count: number, work: (from: number, to: number) => void): Pausable<void> {
  for (let from = 0; from < count; from += ROWS_BETWEEN_PAUSES) {
    if (from > 0) yield;
    work(from, Math.min(from + ROWS_BETWEEN_PAUSES, count));
  }
}

/** The maps of all rows. */
export class BeamlineMaps {
  private constructor(
    readonly elements: readonly BeamlineElement[],
    /** With the speed that the beam has at its `deltap`. */
    readonly settings: MapSettings,
    readonly rows: readonly RowMaps[],
  ) {}

  /** A row whose element is the very object that `earlier` has there keeps its maps. */
  static *of(input: TwissInput, earlier?: BeamlineMaps): Pausable<BeamlineMaps> {
    const { elements } = input;
    const settings = mapSettingsOf(input);
    const kept = JSON.stringify(settings) === JSON.stringify(earlier?.settings) ? earlier : undefined;
    const bodies = new Map<string, ElementMap | undefined>();
    // The magnets of a family are equal, and their maps are the costly ones.
    const bodyOf = (element: BeamlineElement): ElementMap | undefined => {
      if (!IN_FAMILIES.has(element.kind) || element.fieldErrors) return elementMap(element, settings);
      const key = Object.values(element).join();
      if (!bodies.has(key)) bodies.set(key, elementMap(element, settings));
      return bodies.get(key);
    };
    const rows: RowMaps[] = [];
    yield* inStretches(elements.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const element = elements[row]!;
        rows.push(kept?.elements[row] === element ? kept.rows[row]! : rowMapsOf(element, settings, bodyOf(element)));
      }
    });
    return new BeamlineMaps(elements, settings, rows);
  }

  *track(tracker: Tracker): Pausable<void> {
    const { rows } = this;
    yield* inStretches(rows.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const { entrance, body, exit } = rows[row]!;
        entrance?.(tracker);
        body?.(tracker);
        exit?.(tracker);
        if (body) tracker.checkOrbit();
      }
    });
  }
}

const IN_FAMILIES = new Set<BeamlineElement["kind"]>(["bend", "quadrupole", "sextupole"]);

function rowMapsOf(element: BeamlineElement, { beam }: MapSettings, body: ElementMap | undefined): RowMaps {
  const ends = element.misalignment && misalignmentMaps(element, element.misalignment, beam);
  return { entrance: ends?.entrance, body, exit: ends?.exit };
}

/** With `deltap`, the coordinates are those of a beam with that much more momentum, in the same fields. */
function mapSettingsOf({ beam, deltap, isExact, thinBendsFocus, makesSymplectic }: MapSettings): MapSettings {
  const momentum = beam.beta * beam.gamma * (1 + deltap);
  const gamma = Math.hypot(1, momentum);
  const { pc, charge, bv, radiates } = beam;
  const shifted = { beta: Number.isFinite(gamma) ? momentum / gamma : 1, gamma, pc, charge, bv, radiates };
  return { beam: shifted, deltap, isExact, thinBendsFocus, makesSymplectic };
}
