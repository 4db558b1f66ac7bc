import { type Element, type Scope, type Steps } from "../../model";
import { inStretches, type BeamlineElement, type Misalignment } from "../../optics";
import type { Row } from "./beamline";
import { numberFor, type Caveat } from "./caveat";
import { misalignmentOf, type PermanentMisalignment } from "./misalignment";
import { readElement } from "./readElement";

const ALIGNED: Misalignment = { dx: 0, dy: 0, ds: 0, dphi: 0, dtheta: 0, dpsi: 0 };

/** What stays the same when only strengths change. */
interface Places {
  sequence: string;
  rows: readonly Row[];
  rowsOf: Map<Element, number[]>;
  misaligned: Map<number, PermanentMisalignment>;
}

/** The rows of a beamline as the optics take them, with their permanent misalignments. */
export class RowElements {
  private constructor(
    private readonly places: Places,
    /** One for each row. */
    readonly elements: BeamlineElement[],
    private readonly caveatsOf: Map<Element | PermanentMisalignment, Caveat[]>,
  ) {}

  static *read(sequence: string, rows: readonly Row[], scope: Scope): Steps<RowElements> {
    const places: Places = { sequence, rows, rowsOf: new Map(), misaligned: new Map() };
    const list = new RowElements(places, [], new Map());
    const { elements } = list;
    const shared = new Map<Element, BeamlineElement>();
    yield* inStretches(rows.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const { node, length } = rows[row]!;
        if (!node) {
          elements.push({ kind: "drift", length });
          continue;
        }
        const { element } = node;
        if (!shared.has(element)) {
          shared.set(element, list.readRow(row, scope));
          places.rowsOf.set(element, []);
        }
        elements.push(shared.get(element)!);
        places.rowsOf.get(element)!.push(row);
        const misalignment = misalignmentOf(scope, node);
        if (misalignment) places.misaligned.set(row, misalignment);
      }
    });
    list.misalign(scope);
    return list;
  }

  /** Reads only the `changed` elements again. The other rows keep their objects, and so their maps. */
  withChanges(scope: Scope, changed: Iterable<Element>): RowElements {
    const list = new RowElements(this.places, this.elements.slice(), new Map(this.caveatsOf));
    for (const element of changed) {
      const rows = this.places.rowsOf.get(element);
      if (!rows) continue;
      const numbers = list.readRow(rows[0]!, scope);
      for (const row of rows) list.elements[row] = numbers;
    }
    list.misalign(scope);
    return list;
  }

  get caveats(): Caveat[] {
    return [...this.caveatsOf.values()].flat();
  }

  private readRow(row: number, scope: Scope): BeamlineElement {
    const node = this.places.rows[row]!.node!;
    const { numbers, caveats } = readElement(scope, node, this.places.sequence);
    this.note(node.element, caveats);
    return numbers;
  }

  private misalign(scope: Scope): void {
    for (const [row, permanent] of this.places.misaligned) {
      const [misalignment, caveats]: [Misalignment, Caveat[]] = [{ ...ALIGNED }, []];
      for (const [attribute, quantity] of permanent.values)
        misalignment[attribute] = numberFor(`the ${attribute} of ${permanent.name}`, scope.resolve(quantity), caveats);
      this.note(permanent, caveats);
      const element = this.elements[row]!;
      if (JSON.stringify(element.misalignment) !== JSON.stringify(misalignment))
        this.elements[row] = { ...element, misalignment };
    }
  }

  private note(owner: Element | PermanentMisalignment, caveats: Caveat[]): void {
    if (caveats.length) this.caveatsOf.set(owner, caveats);
    else this.caveatsOf.delete(owner);
  }
}
