// What MAKETHIN puts in the place of each element of a sequence.
import type { Misalignment } from "../../optics";
import {
  textSetting,
  type CommandRun,
  type Element,
  type Placement,
  type Quantity,
  type Sequence,
  type Slicing,
} from "../entities";
import type { Interpreter, Steps } from "../interpreter";
import { misalignmentOf, type PermanentMisalignment } from "../layout/misalignment";
import { placedElement } from "../layout/positions";
import { Unknown, type Value } from "../value";
import { combined } from "./arithmetic";
import { CannotSlice, exactly, roughly } from "./cannotSlice";
import { slicingOf } from "./counts";
import { misalignmentOfSlice } from "./misalignment";
import { BECOME_MULTIPOLES, Slices, TINY } from "./slices";
import { SLICING_STYLES, thickPiece, thinOffset, type SlicingStyle } from "./styles";

/** An element, and its offset from the thick one's centre as a share of that one's length. */
type Piece = [element: Element, offset: number];

const ALIGNED = { values: undefined };
const PLACEMENTS_BETWEEN_PAUSES = 256;
const SLICED_IN_STYLE = [...BECOME_MULTIPOLES, "solenoid", "elseparator"];
const HAVE_THICK_SLICES = ["sbend", "rbend", "quadrupole", "solenoid"];

/** It changes nothing in the model, and throws CannotSlice where it cannot follow MAD-X. */
export class Slicer {
  readonly slices: Slices;
  /** The sequence and those inside it. */
  readonly sequences = new Map<string, Sequence>();
  private readonly pieces = new Map<Element, Piece[]>();
  private readonly slicing: (element: Element) => Slicing;
  private readonly style: SlicingStyle;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly run: CommandRun,
  ) {
    this.slices = new Slices(interpreter);
    this.slicing = slicingOf(interpreter, run);
    const name = run.settings.has("style") ? textSetting(run, "style") : "teapot";
    this.style = SLICING_STYLES.find((each) => each === (name || "teapot")) ?? this.giveUp("has an unknown style");
  }

  *slice(sequence: Sequence): Steps {
    const { scope, now } = this.interpreter;
    const unknown = sequence.unknown ?? scope.staleSince(sequence.step);
    if (unknown) throw new CannotSlice(unknown);
    const placements: Placement[] = [];
    const length = scope.resolve(sequence.length);
    this.sequences.set(sequence.key, { ...sequence, step: now, previous: sequence, length, placements });
    for (const [index, placement] of sequence.placements.entries()) {
      if (index % PLACEMENTS_BETWEEN_PAUSES === 0) yield;
      if (!placement.isSequence) {
        placements.push(...this.inPlaceOf(placement));
        continue;
      }
      const inner = scope.sequence(placement.key);
      if (!inner || inner.toCentre !== 0 || placement.from) this.giveUp(`slices ${placement.key}, which it may move`);
      if (!this.sequences.has(inner.key)) yield* this.slice(inner);
      placements.push({ ...placement, at: scope.resolve(placement.at) });
    }
  }

  private inPlaceOf(placement: Placement): Placement[] {
    const { scope, now } = this.interpreter;
    const thick = placedElement(scope, placement) ?? this.giveUp(`refers to ${placement.key}, which does not exist`);
    if (!this.pieces.has(thick)) this.pieces.set(thick, this.piecesOf(thick));
    const pieces = this.pieces.get(thick)!;
    if (pieces[0]?.[0] === thick) return [placement];
    const misalignment = misalignmentOf(scope, thick, placement);
    const isFrozen = scope.commandNumber(this.run, "moreexpressions") === 0;
    const length: Quantity = isFrozen ? scope.resolve(this.slices.lengthOf(thick)) : this.slices.lengthOf(thick);
    return pieces.map(([element, offset]) => ({
      ...placement,
      key: element.key,
      at: offset === 0 ? placement.at : combined(scope, placement.at, "+", combined(scope, length, "*", offset)),
      lengthWhenPlaced: this.notedLength(element, thick),
      slicedAt: now,
      keptMisalignment: misalignment
        ? { values: this.shared(misalignment, thick, placement, [element, offset]) }
        : ALIGNED,
    }));
  }

  /** One slice's part of a permanent misalignment. */
  private shared(
    whole: PermanentMisalignment,
    thick: Element,
    placement: Placement,
    [slice, offset]: Piece,
  ): PermanentMisalignment {
    const { scope } = this.interpreter;
    const type = thick.facts!.name;
    if (this.isCopy(slice, thick)) return whole;
    const length = exactly(scope.number(thick, "l"));
    // MAD-X compares the new positions with numbers that it has computed at some earlier time.
    if (
      length !== placement.lengthWhenPlaced ||
      scope.resolve(placement.at) !== scope.at(placement.site.step).resolve(placement.at)
    )
      this.giveUp(`slices ${thick.name}, which is misaligned and has changed its length or position`);
    const misalignment: Misalignment = { dx: 0, dy: 0, ds: 0, dphi: 0, dtheta: 0, dpsi: 0 };
    for (const [attribute, value] of whole) misalignment[attribute] = exactly(scope.resolve(value));
    const isBend = type.endsWith("bend");
    const body = {
      misalignment,
      length,
      angle: isBend ? exactly(scope.stored(thick, "angle")) : 0,
      isStraight: isBend && exactly(scope.stored(thick, "slice_straight")) !== 0,
    };
    const depth = length * (offset + 0.5) - exactly(this.notedLength(slice, thick)) / 2;
    return Object.entries(misalignmentOfSlice(body, depth)) as [keyof Misalignment, number][];
  }

  /** MAD-X notes the length of a slice when it makes it. A thin one of the same class still has the full length then. */
  private notedLength(slice: Element, thick: Element): Value {
    const { scope } = this.interpreter;
    const own = scope.number(slice, "l");
    return own === 0 && slice.facts === thick.facts && !this.isCopy(slice, thick) ? scope.number(thick, "l") : own;
  }

  /** The only slice of a passive element is not placed anew: MAD-X copies the place, and takes the length away. */
  private isCopy(slice: Element, thick: Element): boolean {
    const isPassive = !SLICED_IN_STYLE.includes(thick.facts!.name) && !this.holdsWires(thick);
    return isPassive && slice.key === thick.key && slice.facts === thick.facts;
  }

  private holdsWires(thick: Element): boolean {
    return thick.facts!.name === "collimator" && this.slices.given(thick).has("current");
  }

  private piecesOf(thick: Element): Piece[] {
    const { slices, interpreter } = this;
    if (thick.unknown) throw new CannotSlice(thick.unknown);
    const type = thick.facts!.name;
    const length = roughly(interpreter.scope.number(thick, "l"));
    if (Math.abs(length) < TINY || type === "matrix") return [[thick, 0]];
    const asked = this.slicing(thick);
    const slicing = { ...asked, isThick: asked.isThick && thick.facts!.attributes.has("thick") };
    if (slicing.count === 0) return [[thick, 0]];
    if (type === "drift") return [];
    if (length < 0 || slicing.count < 0) this.giveUp(`slices ${thick.name} in a way that we cannot simulate`);
    if (type === "solenoid" && this.isOn("makeendmarkers"))
      this.giveUp(`puts end markers around ${thick.name}, and MAD-X releases do this differently`);
    if (!SLICED_IN_STYLE.includes(type)) {
      if (slicing.count > 1 && (asked.isThick || slices.given(thick).has("lrad")))
        this.giveUp(`gives each slice of ${thick.name} the full length`);
      const pieces = this.thinPieces(thick, slicing, "collim");
      if (this.holdsWires(thick)) return this.withWires(thick, slicing, pieces);
      return slicing.count === 1 ? this.withEndMarkers(thick, slicing, pieces) : pieces;
    }
    const isBend = type.endsWith("bend");
    if (slicing.isThick && !isBend && (slicing.count === 1 || !HAVE_THICK_SLICES.includes(type))) return [[thick, 0]];
    if (thick.slice && slicing.count > 1) this.giveUp(`slices ${thick.name}, which is already a slice`);
    const hasEdges = isBend && this.isOn("makedipedge");
    const edge = (isEntrance: boolean): Piece[] => {
      const isKilled = exactly(interpreter.scope.stored(thick, isEntrance ? "kill_ent_fringe" : "kill_exi_fringe"));
      return hasEdges && !isKilled ? [[slices.edge(thick, slicing, isEntrance), isEntrance ? -0.5 : 0.5]] : [];
    };
    const body = slicing.isThick
      ? this.thickPieces(thick, slicing, hasEdges)
      : this.thinPieces(thick, slicing, this.style);
    return [...edge(true), ...this.withEndMarkers(thick, slicing, body), ...edge(false)];
  }

  private thinPieces(thick: Element, slicing: Slicing, style: SlicingStyle): Piece[] {
    const { count } = slicing;
    const pieces = Array.from({ length: count }, (_, index): Piece => [
      this.slices.thin(thick, slicing, index),
      thinOffset(style, count, index),
    ]);
    return count === 1 ? pieces : pieces.toSpliced(count >> 1, 0, [this.slices.marker(thick, slicing, ""), 0]);
  }

  private thickPieces(thick: Element, slicing: Slicing, hasEdges: boolean): Piece[] {
    const { count } = slicing;
    return Array.from({ length: count }, (_, index): Piece => {
      const { offset, share } = thickPiece(this.style, count, index);
      const end = index === 0 ? "_en" : "_ex";
      const suffix = count > 1 && (index === 0 || index === count - 1) ? end : "_bo";
      return [this.slices.thick(thick, slicing, suffix, share, hasEdges), offset];
    });
  }

  /** Each slice of a collimator is followed by a WIRE, with its wires. It keeps them too, so MAD-X counts them twice. */
  private withWires(thick: Element, slicing: Slicing, pieces: Piece[]): Piece[] {
    let index = 0;
    return pieces.flatMap(([element, offset]): Piece[] =>
      element.facts === thick.facts
        ? [
            [element, offset],
            [this.slices.wire(thick, slicing, index++), offset],
          ]
        : [[element, offset]],
    );
  }

  private withEndMarkers(thick: Element, slicing: Slicing, pieces: Piece[]): Piece[] {
    if (!this.isOn("makeendmarkers")) return pieces;
    return [
      [this.slices.marker(thick, slicing, "_mken"), -0.5],
      ...pieces,
      [this.slices.marker(thick, slicing, "_mkex"), 0.5],
    ];
  }

  private isOn(attribute: string): boolean {
    return exactly(this.interpreter.scope.commandNumber(this.run, attribute)) !== 0;
  }

  private giveUp(what: string): never {
    throw new CannotSlice(new Unknown("run", `MAKETHIN ${what}`, this.run.site));
  }
}
