// The optics of one sequence in the trials of a MATCH. Each trial reads again only the elements that can change.
import { dependenciesIn, estimatedOr, Unknown, type CommandRun, type Element, type Steps } from "../../model";
import { Budget } from "../answers/budget";
import type { SequenceAtStep } from "../beamline/sequenceAtStep";
import { Lattice } from "../optics/lattice";
import { TrialScope } from "./trialScope";

export class TrialOptics {
  private readonly base: Lattice;
  private readonly elementsOf = new Map<string, Set<Element>>();
  private readonly changing = new Set<Element>();
  private first: Lattice | undefined;

  /** `keys` are all variables and attributes that may differ between the trials. */
  constructor(
    private readonly sequence: SequenceAtStep,
    keys: readonly string[],
    private readonly budget: Budget,
  ) {
    this.base = new Lattice(sequence);
    const { scope, rows } = this.base;
    for (const key of keys) this.elementsOf.set(key, new Set());
    const readBy = new Map<Element, string[]>();
    const keysReadBy = (element: Element): string[] => {
      if (!readBy.has(element)) {
        const values = scope.model.settingsOf(element).map(({ value }) => value);
        const own = [...dependenciesIn(scope, values)].filter((key) => this.elementsOf.has(key));
        readBy.set(element, element.parent ? [...own, ...keysReadBy(element.parent)] : own);
      }
      return readBy.get(element)!;
    };
    const attributes = keys.filter((key) => key.includes("->"));
    for (const element of new Set(rows.flatMap(({ node }) => node?.element ?? []))) {
      for (const key of [...keysReadBy(element), ...attributes.filter((key) => key.startsWith(`${element.key}->`))]) {
        this.elementsOf.get(key)!.add(element);
        this.changing.add(element);
      }
    }
  }

  /** `near` was solved with a scope that differs from this one in `key`, if one is given. */
  *solve(scope: TrialScope, twiss: CommandRun, near?: { lattice: Lattice; key?: string }): Steps<Lattice | Unknown> {
    const { site } = this.sequence;
    if (this.budget.isSpent) return this.budget.unknown(site);
    this.budget.charge(this.base.rows.length);
    yield;
    const elements = (near?.key === undefined ? undefined : this.elementsOf.get(near.key)) ?? this.changing;
    const from = near?.lattice ?? this.first ?? this.base;
    for (const element of elements) {
      const [now, before] = [scope, from.scope].map((each) => estimatedOr(each.number(element, "l"), NaN));
      if (Math.abs(now! - before!) > 0 && element.facts?.name !== "rbend")
        return new Unknown("match", `MATCH changes the length of ${element.name}`, site);
    }
    const lattice = new Lattice({ ...this.sequence, twiss }, { from, scope, elements });
    yield* lattice.solve();
    this.first ??= lattice;
    return lattice;
  }
}
