// What each EALIGN and EFCOMP of a job has reached.
import {
  expandedNodes,
  lastErrorStep,
  Scope,
  type CommandRun,
  type Element,
  type ErrorChange,
  type Model,
  type Use,
} from "../model";
import { onceEach, runsOf } from "./runs";

export interface Assignment {
  run: CommandRun;
  use: Use;
  /** EOPTION, ADD. */
  adds: boolean;
  /** Implicit drifts are left out. `index` is that of `expandedNodes`. */
  reached: { index: number; element: Element; change: ErrorChange }[];
}

/** The first execution of each statement, where it is known. */
export function assignmentsBy(model: Model, command: "ealign" | "efcomp"): Assignment[] {
  return onceEach(runsOf(model, command)).flatMap((run) => {
    const { use, site } = run;
    const step = use && lastErrorStep(new Scope(model, site.step), use);
    if (!use || step?.run !== run || step.unknown) return [];
    const nodes = expandedNodes(use.layout);
    const reached = [...step.changes].flatMap(([index, change]) => {
      const element = nodes[index]!.node?.element;
      return element ? { index, element, change } : [];
    });
    return { run, use, adds: step.adds, reached };
  });
}
