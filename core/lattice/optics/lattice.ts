import { finish, Scope, Unknown, type Element, type Steps } from "../../model";
import { Twiss, type BeamlineElement, type TwissInput } from "../../optics";
import { beamlineOf, type Beamline, type Row } from "../beamline/beamline";
import type { Caveat } from "../beamline/caveat";
import { errorsAt } from "../beamline/errors";
import { RowElements } from "../beamline/rowElements";
import { referenceOf, type Reference } from "../beamline/reference";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";
import { withEarlierResults } from "./earlierResults";
import { jobCaveats } from "./jobCaveats";
import { mapCaveats } from "./mapCaveats";
import { opticsOf, resultCaveats, type Optics } from "./optics";
import { twissOptionsOf, type TwissOptions } from "./twissOptions";

/** A lattice with other strengths. */
export interface Change {
  from: Lattice;
  scope: Scope;
  /** The elements that `scope` reads differently. */
  elements: ReadonlySet<Element>;
}

/** What the optics take, and why MAD-X may take something else. */
export interface OpticsInput {
  input: TwissInput;
  caveats: Caveat[];
}

const lattices = new WeakMap<SequenceAtStep, Lattice>();

/** The rows and optics of a sequence at a step, each computed when it is first needed. */
export class Lattice {
  readonly scope: Scope;
  readonly beamline: Beamline;
  readonly reference: Reference;
  readonly options: TwissOptions;
  private list: RowElements | undefined;
  private solved: { optics: Optics; twiss: Twiss } | undefined;

  static of(sequenceAtStep: SequenceAtStep): Lattice {
    if (!lattices.has(sequenceAtStep)) lattices.set(sequenceAtStep, new Lattice(sequenceAtStep));
    return lattices.get(sequenceAtStep)!;
  }

  /** Whether asking for its optics would take no time. */
  static isSolved(sequenceAtStep: SequenceAtStep): boolean {
    return lattices.get(sequenceAtStep)?.solved !== undefined;
  }

  constructor(
    readonly sequenceAtStep: SequenceAtStep,
    readonly change?: Change,
  ) {
    this.scope = change?.scope ?? new Scope(sequenceAtStep.model, sequenceAtStep.step);
    this.beamline = change?.from.beamline ?? beamlineOf(sequenceAtStep);
    this.reference = change?.from.reference ?? referenceOf(sequenceAtStep);
    this.options = twissOptionsOf(sequenceAtStep, this.scope);
  }

  get rows(): Row[] {
    return this.beamline.rows;
  }

  /** One for each row, as the job defines and places them. */
  get elements(): readonly BeamlineElement[] {
    return finish(this.readElements()).elements;
  }

  get optics(): Optics {
    return this.solved?.optics ?? finish(this.solve());
  }

  /** For chromaticity and all else that is computed only when asked for. It holds only if `optics` has a solution. */
  get twiss(): Twiss {
    if (!this.solved) finish(this.solve());
    return this.solved!.twiss;
  }

  /** Computes `optics`, for a caller that must stay responsive. */
  *solve(): Steps<Optics> {
    if (this.solved) return this.solved.optics;
    const { input, caveats } = yield* withEarlierResults(this, yield* this.readInput(), (each) => Lattice.of(each));
    const twiss = new Twiss(input, this.change?.from.solved?.twiss);
    const result = caveats.some(({ level }) => level === "unknown") ? undefined : yield* twiss.solve();
    if (result) caveats.push(...mapCaveats(input, this), ...resultCaveats(input, result));
    return (this.solved ??= { optics: opticsOf(caveats, result), twiss }).optics;
  }

  /** Without what tapering, USEORBIT and the threader add. */
  *readInput(): Steps<OpticsInput> {
    const { sequenceAtStep, scope, beamline, reference, options } = this;
    const list = yield* this.readElements();
    return {
      input: { ...options, elements: list.elements, beam: reference, circumference: beamline.layout.length },
      caveats: [
        beamline.caveats,
        options.caveats,
        reference.caveats,
        jobCaveats(sequenceAtStep, scope),
        list.caveats,
      ].flat(),
    };
  }

  private *readElements(): Steps<RowElements> {
    const { change, rows, scope } = this;
    if (this.list) return this.list;
    if (!change) {
      const errors = errorsAt(this.sequenceAtStep);
      const known = errors instanceof Unknown ? new Map<number, never>() : errors;
      return (this.list = yield* RowElements.read(this.sequenceAtStep.key, rows, scope, known));
    }
    return (this.list = (yield* change.from.readElements()).withChanges(scope, change.elements));
  }
}
