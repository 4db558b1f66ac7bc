import { execOf, historyOf, placeOf, type Site, type Variable } from "../../model";
import type { Place } from "../../project";
import type { Lattice } from "../optics/lattice";
import { countsAmong } from "./counts";
import { drivesOf, EFFECTS, type Drive, type Effect } from "./drives";

/** A variable that drives a lattice's optics or its orbit, and that one edit can change. */
export interface Knob {
  name: string;
  key: string;
  value: number;
  /** The text of its value. */
  place: Place;
  /** What it is computed from; absent if it is written as a number. */
  formula: string | undefined;
  drives: Drive[];
  /** How many elements of the lattice it acts on. */
  elements: number;
  /** The first of EFFECTS that it has; but a length or an angle is geometry, even if strengths are computed from it. */
  effect: Effect;
}

const knobsByLattice = new WeakMap<Lattice, Knob[]>();

/** The most useful first: plain numbers before formulas, gradients before the rest, and families before single magnets. */
export function knobsOf(lattice: Lattice): Knob[] {
  if (!knobsByLattice.has(lattice)) knobsByLattice.set(lattice, findKnobs(lattice));
  return knobsByLattice.get(lattice)!;
}

export function knobsOfRow(lattice: Lattice, row: number): Knob[] {
  return knobsOf(lattice).filter(({ drives }) => drives.some(({ rows }) => rows.includes(row)));
}

function findKnobs(lattice: Lattice): Knob[] {
  const { scope } = lattice;
  const driven = drivesOf(lattice);
  const counts = countsAmong(driven, (key) => scope.valueOf(key));
  const rank = ({ effect, formula }: Knob): number => EFFECTS.indexOf(effect) + (formula ? EFFECTS.length : 0);
  return [...driven]
    .flatMap(([variable, drives]): Knob[] => {
      const { name, key, site } = variable;
      const value = scope.valueOf(key);
      const { statement } = site!;
      if (typeof value !== "number" || statement.kind !== "assignment" || scope.variable(key) !== variable) return [];
      if (variable.integer || counts.has(key) || !isWrittenOnce(variable, site!)) return [];
      const formula = Number.isNaN(Number(statement.text.replace(/\s/g, ""))) ? statement.text : undefined;
      const elements = new Set(drives.flatMap(({ rows }) => rows)).size;
      const has = (wanted: Effect): boolean => drives.some((drive) => drive.effect === wanted);
      const effect = has("geometry") ? "geometry" : EFFECTS.find(has)!;
      return [{ name, key, value, place: placeOf(site!, statement.value), formula, drives, elements, effect }];
    })
    .sort((a, b) => rank(a) - rank(b) || b.elements - a.elements);
}

/** The text of a macro, or of a statement that runs again, stands for more than one value. */
function isWrittenOnce(variable: Variable, site: Site): boolean {
  return !execOf(site) && historyOf(variable.previous).every((earlier) => earlier.site?.statement !== site.statement);
}
