// A lattice is a sequence at a moment of the job. This file says which moment each statement stands for.
import { effectsOf } from "../../catalog";
import {
  asOf,
  expandLine,
  historyOf,
  layOut,
  Layout,
  Positions,
  Scope,
  textSetting,
  type CommandRun,
  type Element,
  type Line,
  type Model,
  type Sequence,
  type Site,
  type Use,
} from "../../model";

export interface SequenceAtStep {
  model: Model;
  /** As its author spelt it. */
  name: string;
  key: string;
  /** The TWISS, USE, SEQUENCE or LINE. */
  site: Site;
  /** Strengths are read as of this step. */
  step: number;
  /** Absent if the job never expands it. */
  use: Use | undefined;
  /** The TWISS whose conditions hold: its own, or for the USE of an open line a later one. */
  twiss: CommandRun | undefined;
  /** CHROM is on, whatever that TWISS says. */
  addsChrom?: boolean;
  /** Set if `step` is not that of `site`, but one that a debugger has chosen. */
  id?: SequenceAtStepId;
}

const expandedByModel = new WeakMap<Model, SequenceAtStep[]>();
const steppedByModel = new WeakMap<Model, SequenceAtStep>();
const unexpanded = new WeakMap<Sequence | Line, SequenceAtStep>();

/** Stays the same while the job is edited: `moment` counts that sequence's USEs and TWISSes from 0. */
export interface SequenceAtStepId {
  sequence: string;
  moment: number;
  /** Strengths are read just before this statement of the model's trace, and not at that moment. */
  beforeStatement?: number;
}

/** Every TWISS, and every USE that no TWISS follows at once, in the order of the job. */
export function expandedSequences(model: Model): SequenceAtStep[] {
  let found = expandedByModel.get(model);
  if (!found) expandedByModel.set(model, (found = findExpanded(model)));
  return found;
}

function findExpanded(model: Model): SequenceAtStep[] {
  const found: SequenceAtStep[] = [];
  const add = (use: Use, step: number, twiss?: CommandRun): void => {
    const { name, key } = use.sequence;
    found.push({
      model,
      name,
      key,
      site: (twiss ?? use).site,
      step,
      use,
      twiss: twiss ?? laterStart(model, use, step),
    });
  };
  // Strengths are often set after USE, so a USE stands for the lattice as it is when something first needs it.
  let waiting: Use | undefined;
  for (const run of model.commands) {
    const isTwiss = run.name === "twiss" && run.use !== undefined;
    if (waiting && (effectsOf(run.name).consumesLattice || run.name === "use")) {
      if (!isTwiss || run.use !== waiting) add(waiting, run.site.step - 1);
      waiting = undefined;
    }
    if (isTwiss) add(run.use!, run.site.step - 1, run);
    else if (run.name === "use" && run.use?.site === run.site) waiting = run.use;
  }
  if (waiting) add(waiting, model.lastStep + 1);
  return found;
}

/** A line that is matched before its first TWISS has no periodic optics, but that TWISS tells how it starts. */
function laterStart(model: Model, use: Use, step: number): CommandRun | undefined {
  const twiss = model.commands.find((run) => run.name === "twiss" && run.use === use);
  const block = twiss && textSetting(twiss, "beta0");
  const isOpen = block ? new Scope(model, step).block(block)?.initialSettings.length : twiss?.settings.has("betx");
  return isOpen ? twiss : undefined;
}

/** Those of one sequence or line. If the job never expands it, its last state that can be known. */
export function statesOfSequence(model: Model, key: string): SequenceAtStep[] {
  const expanded = expandedSequences(model).filter((sequenceAtStep) => sequenceAtStep.key === key);
  if (expanded.length) return expanded;
  const sequences = historyOf(model.sequences.getByKey(key));
  const end = sequences.find((each, index) => index > 0 && (each.unknown ?? each.deleted));
  const step = end ? end.step - 1 : model.lastStep + 1;
  const defined = asOf(sequences.at(-1), step) ?? model.lines.getByKey(key);
  if (!defined) return [];
  const { name, site } = defined;
  if (!unexpanded.has(defined))
    unexpanded.set(defined, { model, name, key, site, step, use: undefined, twiss: undefined });
  return [unexpanded.get(defined)!];
}

export function sequenceWithId(model: Model, id: SequenceAtStepId): SequenceAtStep | undefined {
  const found = statesOfSequence(model, id.sequence);
  const next = id.beforeStatement === undefined ? undefined : model.trace[id.beforeStatement];
  if (!next) return found[id.moment] ?? found.at(-1);
  const known = steppedByModel.get(model);
  if (known?.id?.sequence === id.sequence && known.step === next.step - 1) return known;
  const inUse = found.filter(({ use }) => use && use.site.step < next.step);
  // The conditions are those of the TWISS that comes next, or else of the last one.
  const latest = inUse.filter(({ use }) => use === inUse.at(-1)!.use);
  const near = latest.find(({ site }) => site.step >= next.step) ?? latest.at(-1);
  if (!near) return found[0];
  const stepped = { ...near, step: next.step - 1, id: { ...id, moment: found.indexOf(near) } };
  steppedByModel.set(model, stepped);
  return stepped;
}

export function nameOf(sequenceAtStep: SequenceAtStep): SequenceAtStepId {
  return (
    sequenceAtStep.id ?? {
      sequence: sequenceAtStep.key,
      moment: statesOfSequence(sequenceAtStep.model, sequenceAtStep.key).indexOf(sequenceAtStep),
    }
  );
}

/** What the job ends with: its last TWISS, or else its last USE, or else the last sequence or line it defines. */
export function finalSequence(model: Model, key?: string): SequenceAtStep | undefined {
  const expanded = expandedSequences(model).filter((sequenceAtStep) => key === undefined || sequenceAtStep.key === key);
  const last = expanded.findLast(({ twiss }) => twiss) ?? expanded.at(-1);
  const name = key ?? definitionsOf(model).at(-1)?.key;
  return last ?? (name === undefined ? undefined : statesOfSequence(model, name)[0]);
}

/** One for each name, in the order of the job. A line with parameters is no lattice by itself. */
export function definitionsOf(model: Model): (Sequence | Line)[] {
  const lines = [...model.lines.values()].filter(({ definition }) => definition.parameters.length === 0);
  const sequences = [...model.sequences.values()].filter(({ key }) => !model.lines.has(key));
  return [...sequences, ...lines].sort((a, b) => a.site.step - b.site.step);
}

/** The lattice that a command with an expansion meets. The model need not be finished. */
export function sequenceBefore(model: Model, run: CommandRun): SequenceAtStep {
  const { site, use } = run;
  const { name, key } = use!.sequence;
  return { model, name, key, site, step: site.step - 1, use, twiss: run.name === "twiss" ? run : undefined };
}

/** The lattice that a TWISS or USE works on. */
export function sequenceOfCommand(model: Model, run: CommandRun): SequenceAtStep | undefined {
  return expandedSequences(model).find(({ use, site }) =>
    run.name === "twiss" ? site === run.site : use?.site === run.site,
  );
}

export function layoutOf({ model, key, step, use, site }: SequenceAtStep): Layout {
  if (use) return use.layout;
  const scope = new Scope(model, step);
  const sequence = scope.sequence(key);
  if (sequence) return layOut(scope, sequence);
  const { placements, length, faults, unknown } = expandLine(scope, scope.line(key)!);
  const positions = new Positions(scope);
  // The markers at the ends exist only once USE has made them.
  const marker = (name: string): Element => ({ ...scope.element("marker")!, name, key: name, site });
  const nodes = placements.map((placement) => ({
    element: scope.element(placement.key) ?? marker(placement.key),
    placement,
    centre: positions.known(scope.resolve(placement.at)),
    length: positions.known(placement.lengthWhenPlaced),
  }));
  return new Layout(nodes, positions.known(length), faults, unknown ?? positions.unknown);
}
