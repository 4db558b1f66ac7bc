import type { Element } from "../../model/entities";
import { finish } from "../../model/interpret";
import type { Steps } from "../../model/interpreter";
import { Scope } from "../../model/scope";
import { beamlineOf, type Beamline, type Row } from "../beamline/beamline";
import { approximate, type Caveat } from "../beamline/caveat";
import { misalignmentOf, type Misalignment } from "../beamline/misalignment";
import { referenceOf, type Reference } from "../beamline/reference";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";
import { modelElement, type ModelledElement } from "./elements";
import { jobCaveats } from "./jobCaveats";
import { solve, type Optics } from "./optics";
import { startOf, type Start } from "./start";
import type { Surroundings } from "./transfer";

/** A lattice with other strengths. */
export interface Change {
  from: Lattice;
  scope: Scope;
  /** The elements that `scope` reads differently. */
  elements: ReadonlySet<Element>;
}

const DRIFT: ModelledElement = { caveats: [] };
const lattices = new WeakMap<SequenceAtStep, Lattice>();

/** The rows and optics of a sequence at a step, each computed when it is first needed. */
export class Lattice {
  readonly scope: Scope;
  readonly beamline: Beamline;
  readonly reference: Reference;
  readonly start: Start;
  private readonly misaligned: Misalignment[];
  private modelled: ModelledElement[] | undefined;
  private solved: Optics | undefined;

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
    private readonly change?: Change,
  ) {
    this.scope = change?.scope ?? new Scope(sequenceAtStep.model, sequenceAtStep.step);
    this.beamline = change?.from.beamline ?? beamlineOf(sequenceAtStep);
    this.reference = change?.from.reference ?? referenceOf(sequenceAtStep);
    this.misaligned =
      change?.from.misaligned ?? this.rows.flatMap(({ node }) => (node && misalignmentOf(this.scope, node)) ?? []);
    this.start = startOf(sequenceAtStep, this.scope);
  }

  get rows(): Row[] {
    return this.beamline.rows;
  }

  /** One for each row. */
  get transfers(): ModelledElement[] {
    return this.modelled ?? finish(this.prepare());
  }

  get optics(): Optics {
    const { rows, transfers, reference, start } = this;
    return (this.solved ??= solve({ rows, transfers, reference, start, caveats: this.caveats() }));
  }

  /** The long part of the work, for a caller that must stay responsive. */
  *prepare(): Steps<ModelledElement[]> {
    if (this.modelled) return this.modelled;
    const { scope, beamline, change } = this;
    const around: Surroundings = {
      ...this.reference,
      circumference: beamline.isWhole ? beamline.layout.length : undefined,
      isPeriodic: this.start.isPeriodic,
      thinFocusing: scope.option("thin_foc") !== 0,
      thinCombined: scope.option("thin_cf") !== 0,
    };
    const before = change?.from.transfers;
    const done = new Map<Element, ModelledElement>();
    const all: ModelledElement[] = [];
    for (const { node } of beamline.rows) {
      if (!node) all.push(DRIFT);
      else if (before && !change.elements.has(node.element)) all.push(before[all.length]!);
      else {
        if (!done.has(node.element)) done.set(node.element, modelElement(scope, node, around));
        all.push(done.get(node.element)!);
        if (all.length % 64 === 0) yield;
      }
    }
    return (this.modelled = all);
  }

  private caveats(): Caveat[] {
    const { sequenceAtStep, scope, start } = this;
    const caveats = [...this.beamline.caveats, ...start.caveats, ...this.reference.caveats];
    caveats.push(...jobCaveats(sequenceAtStep, scope, start.isPeriodic));
    for (const transfer of this.transfers) if (transfer.caveats.length) caveats.push(...transfer.caveats);
    for (const { name, site, values } of this.misaligned) {
      if (values.some(([, value]) => scope.resolve(value) !== 0))
        caveats.push(approximate("misalignment", `${name} is misaligned`, site));
    }
    return caveats;
  }
}
