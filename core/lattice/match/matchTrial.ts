import { estimatedOr, gradeOf, Model, Unknown, type CommandRun, type MatchBlock, type Value } from "../../model";
import { Budget } from "../answers/budget";
import { Lattice } from "../optics/lattice";
import type { Goal, Trial } from "./fit";
import { TrialScope } from "./trialScope";

/** One computation of a MATCH's constraints. */
export interface MatchTrial extends Trial {
  scope: TrialScope;
  lattices: Lattice[];
}

/** What a minimiser works on. */
export interface MatchProblem {
  model: Model;
  /** Up to the minimiser. */
  block: MatchBlock;
  minimiser: CommandRun;
  keys: string[];
  budget: Budget;
}

export function cannotMatch({ minimiser }: Pick<MatchProblem, "minimiser">, why: string): Unknown {
  return new Unknown("match", `MATCH sets it, and ${why}`, minimiser.site);
}

export function scopeOfTrial({ model, minimiser, keys }: MatchProblem, values: readonly number[]): TrialScope {
  const pairs = keys.map((key, at) => [key, values[at]!] as const);
  return new TrialScope(model, minimiser.site.step - 1, pairs);
}

export function goalWith(goal: Omit<Goal, "reached" | "wanted">, reached: Value, wanted: Value): Goal | Unknown {
  const unknown = [reached, wanted].find((value) => gradeOf(value) === "unknown");
  if (unknown instanceof Unknown) return unknown.withLikely(undefined);
  return { ...goal, reached: estimatedOr(reached, NaN), wanted: estimatedOr(wanted, NaN) };
}
