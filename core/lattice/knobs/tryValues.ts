// What the job would give with other values written in the place of its own.
import { parseScript } from "../../../grammars/madx";
import { dependenciesOf, environmentOf, interpret, type Element, type Model } from "../../model";
import { SourceFile, UserError, type Place } from "../../project";
import { nameOf, sequenceWithId } from "../beamline/sequenceAtStep";
import { TrialScope } from "../match/trialScope";
import { Lattice } from "../optics/lattice";
import { knobsOf } from "./knobs";

/** By the variable's name in lower case. */
export type KnobValues = Readonly<Record<string, number>>;

export interface KnobEdit extends Place {
  key: string;
  text: string;
}

interface Index {
  readAtOnce: Set<string>;
  elementsOf: Map<string, Element[]>;
}

const indexes = new WeakMap<Lattice, Index>();

/** Names that are no knobs of the lattice, and values that are already there, make no edit. */
export function editsFor(lattice: Lattice, values: KnobValues): KnobEdit[] {
  if (Object.keys(values).length === 0) return [];
  return knobsOf(lattice).flatMap(({ key, value, place }) =>
    Object.hasOwn(values, key) && Number.isFinite(values[key]) && values[key] !== value
      ? [{ ...place, key, text: String(values[key]) }]
      : [],
  );
}

export function tryValues(lattice: Lattice, values: KnobValues): Lattice {
  const edits = editsFor(lattice, values);
  if (!edits.length) return lattice;
  if (!indexes.has(lattice)) indexes.set(lattice, indexOf(lattice));
  const { readAtOnce, elementsOf } = indexes.get(lattice)!;
  const { sequenceAtStep } = lattice;
  if (edits.some(({ key }) => readAtOnce.has(key))) {
    const edited = sequenceWithId(interpretEdited(sequenceAtStep.model, edits), nameOf(sequenceAtStep));
    if (!edited) throw new UserError(`With these values the job does not define ${sequenceAtStep.name}.`);
    return new Lattice(edited);
  }
  // Nothing has frozen these values, so only the elements that defer to them can change.
  const scope = new TrialScope(
    sequenceAtStep.model,
    sequenceAtStep.step,
    new Map(edits.map(({ key }) => [key, values[key]!])),
  );
  const elements = new Set(edits.flatMap(({ key }) => elementsOf.get(key) ?? []));
  return new Lattice(sequenceAtStep, { from: lattice, scope, elements });
}

function indexOf({ sequenceAtStep, rows }: Lattice): Index {
  const dependencies = dependenciesOf(sequenceAtStep.model);
  const elementsOf = new Map<string, Element[]>();
  for (const element of new Set(rows.flatMap(({ node }) => node?.element ?? []))) {
    for (const key of dependencies.variablesBehind(element))
      if (elementsOf.get(key)?.push(element) === undefined) elementsOf.set(key, [element]);
  }
  return { readAtOnce: dependencies.readAtOnce(sequenceAtStep.step), elementsOf };
}

function editedText(file: SourceFile, edits: readonly KnobEdit[]): string {
  return edits
    .filter((edit) => edit.file === file)
    .sort((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), file.text);
}

function interpretEdited({ job, files }: Model, edits: readonly KnobEdit[]): Model {
  const fromDisk = environmentOf(job);
  const load = (path: string): SourceFile => {
    const file = files.get(path)?.file ?? fromDisk.load(path);
    if (!edits.some((edit) => edit.file === file)) return file;
    return new SourceFile(path, parseScript(editedText(file, edits), file.script), file.format, job.templateValues);
  };
  return interpret(job, { load });
}
