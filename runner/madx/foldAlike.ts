import { describeProblem, type RunProblem } from "./job";

const MOST_LISTED = 10;

export interface Folded {
  problem: RunProblem;
  /** The later ones that it stands for. */
  alike: RunProblem[];
  text: string;
}

/** Warnings of one file that differ only in the name that they end with, such as the LHC's 233 redefinitions, become one. */
export function foldAlike(problems: readonly RunProblem[]): Folded[] {
  const groups = new Map<string, RunProblem[]>();
  const groupOf = problems.map((problem) => {
    const kind = `${problem.place.file}\n${problem.severity} ${problem.text.replace(/: *\S+$/, "")}`;
    const group = groups.get(kind) ?? [];
    groups.set(kind, group);
    group.push(problem);
    return group;
  });
  return problems.flatMap((problem, index) => {
    const group = groupOf[index]!;
    const text = describeProblem(problem);
    if (problem.severity !== "warning" || problem.code || group.length <= MOST_LISTED)
      return { problem, alike: [], text };
    if (group[0] !== problem) return [];
    return { problem, alike: group.slice(1), text: `${text} (and ${group.length - 1} more like this, in the log)` };
  });
}
