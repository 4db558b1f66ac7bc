import {
  misalignmentOf,
  type PermanentMisalignment,
  type Element,
  type Errors,
  type NodeErrors,
  type Scope,
  type Steps,
} from "../../model";
import { inStretches, type BeamlineElement } from "../../optics";
import type { Row } from "./beamline";
import { type Caveat } from "./caveat";
import { errorsAsNumbers } from "./errors";
import { readElement } from "./readElement";

/** What stays the same when only strengths change. */
interface Places {
  sequence: string;
  rows: readonly Row[];
  rowsOf: Map<Element, number[]>;
  misaligned: Map<number, PermanentMisalignment>;
  errors: Map<number, NodeErrors>;
}

/** The rows of a beamline as the optics take them, with their permanent misalignments and errors. */
export class RowElements {
  private constructor(
    private readonly places: Places,
    /** One for each row. */
    readonly elements: BeamlineElement[],
    /** By element, and for errors by row. */
    private readonly caveatsOf: Map<Element | number, Caveat[]>,
  ) {}

  static *read(sequence: string, rows: readonly Row[], scope: Scope, errors: Errors): Steps<RowElements> {
    const places: Places = { sequence, rows, rowsOf: new Map(), misaligned: new Map(), errors: new Map() };
    const list = new RowElements(places, [], new Map());
    const { elements } = list;
    const shared = new Map<Element, BeamlineElement>();
    yield* inStretches(rows.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const { node, length, index } = rows[row]!;
        if (errors.has(index)) places.errors.set(row, errors.get(index)!);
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
        const misalignment = misalignmentOf(scope, element, node.placement);
        if (misalignment) places.misaligned.set(row, misalignment);
      }
    });
    list.addErrors(scope, new Set([...places.misaligned.keys(), ...places.errors.keys()]));
    return list;
  }

  /** Reads only the `changed` elements again. The other rows keep their objects, and so their maps. */
  withChanges(scope: Scope, changed: Iterable<Element>): RowElements {
    const list = new RowElements(this.places, this.elements.slice(), new Map(this.caveatsOf));
    // Only a permanent misalignment can follow a variable. Errors are numbers from the moment they are assigned.
    const touched = new Set(this.places.misaligned.keys());
    for (const element of changed) {
      const rows = this.places.rowsOf.get(element);
      if (!rows) continue;
      const numbers = list.readRow(rows[0]!, scope);
      for (const row of rows) {
        list.elements[row] = numbers;
        if (this.places.errors.has(row)) touched.add(row);
      }
    }
    list.addErrors(scope, touched);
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

  private addErrors(scope: Scope, which: Iterable<number>): void {
    const { rows, misaligned, errors } = this.places;
    for (const row of which) {
      const caveats: Caveat[] = [];
      const all = errorsAsNumbers(scope, rows[row]!.name, misaligned.get(row), errors.get(row), caveats);
      this.note(row, caveats);
      const { misalignment, fieldErrors } = this.elements[row]!;
      if (JSON.stringify({ misalignment, fieldErrors }) !== JSON.stringify(all))
        this.elements[row] = { ...this.elements[row]!, ...all };
    }
  }

  private note(owner: Element | number, caveats: Caveat[]): void {
    if (caveats.length) this.caveatsOf.set(owner, caveats);
    else this.caveatsOf.delete(owner);
  }
}
