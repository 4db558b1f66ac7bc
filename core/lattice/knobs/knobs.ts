import { type ArgumentValue, type Statement } from "../../../grammars/madx";
import { dependenciesOf, execOf, historyOf, placeOf, type Element, type Site, type Variable } from "../../model";
import type { Place } from "../../project";
import type { Lattice } from "../optics/lattice";

/** A variable that drives a lattice's optics, and that one edit can change. */
export interface Knob {
  name: string;
  key: string;
  value: number;
  /** The text of its value. */
  place: Place;
  /** What it is computed from; absent if it is written as a number. */
  formula: string | undefined;
  /** How many elements of the lattice it acts on. */
  elements: number;
  /** Whether it sets a gradient or a solenoid's field, and not only the geometry. */
  focuses: boolean;
}

const FOCUSING = ["k1", "k1s", "ks", "ksi", "knl", "ksl", "rm21", "rm43"];
const GEOMETRY = ["l", "angle", "e1", "e2", "tilt", "h", "fint", "fintx", "hgap"];
const SHAPED = /^([sr]bend|quadrupole|multipole|solenoid|dipedge|srotation|matrix|drift)$/;

const knobsByLattice = new WeakMap<Lattice, Knob[]>();

/** The most useful first: plain numbers that set gradients. */
export function knobsOf(lattice: Lattice): Knob[] {
  if (!knobsByLattice.has(lattice)) knobsByLattice.set(lattice, findKnobs(lattice));
  return knobsByLattice.get(lattice)!;
}

function findKnobs({ rows, scope, sequenceAtStep }: Lattice): Knob[] {
  const { model, step } = sequenceAtStep;
  const graph = dependenciesOf(model);
  const counts = new Map<Element, number>();
  for (const { node, keyword } of rows)
    if (node && SHAPED.test(keyword)) counts.set(node.element, (counts.get(node.element) ?? 0) + 1);
  const driven = new Map<Variable, Pick<Knob, "elements" | "focuses">>();
  for (const [element, count] of counts) {
    const sources = new Map<Variable, boolean>();
    for (const attribute of [...GEOMETRY, ...FOCUSING]) {
      const { argument, site } = scope.setting(element, attribute) ?? {};
      if (!site) continue;
      const value = argument?.value ?? writtenValue(site.statement, attribute);
      const linear = value?.kind === "array" ? value.items.slice(0, 2).map((item) => item.value) : [value];
      for (const source of linear.flatMap((each) =>
        graph.assignmentsBehind(each, argument?.operator === ":=" ? step : site.step - 1),
      ))
        sources.set(source, FOCUSING.includes(attribute));
    }
    for (const [variable, focuses] of sources) {
      const before = driven.get(variable);
      driven.set(variable, { elements: (before?.elements ?? 0) + count, focuses: focuses || before?.focuses === true });
    }
  }

  const rank = ({ focuses, formula }: Knob): number => Number(!focuses) * 2 + Number(formula !== undefined);
  return [...driven]
    .flatMap(([variable, drive]): Knob[] => {
      const { name, key, site } = variable;
      const value = scope.valueOf(key);
      const { statement } = site!;
      if (typeof value !== "number" || statement.kind !== "assignment" || scope.variable(key) !== variable) return [];
      if (variable.integer || !isWrittenOnce(variable, site!)) return [];
      const formula = Number.isNaN(Number(statement.text.replace(/\s/g, ""))) ? statement.text : undefined;
      return [{ name, key, value, place: placeOf(site!, statement.value), formula, ...drive }];
    })
    .sort((a, b) => rank(a) - rank(b) || b.elements - a.elements);
}

/** Of a setting that `->` made, or that MAD-X fixed on defining the element. */
function writtenValue(statement: Statement, attribute: string): ArgumentValue | undefined {
  if (statement.kind === "assignment") return statement.value;
  return statement.kind === "command"
    ? statement.arguments.findLast(({ name }) => name?.key === attribute)?.value
    : undefined;
}

/** The text of a macro, or of a statement that runs again, stands for more than one value. */
function isWrittenOnce(variable: Variable, site: Site): boolean {
  return !execOf(site) && historyOf(variable.previous).every((earlier) => earlier.site?.statement !== site.statement);
}
