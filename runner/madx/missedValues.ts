import { basename } from "node:path";
import type { RunProblem } from "./job";
import type { ReadJob } from "./prepare/readJob";
import { Source } from "./prepare/source";
import { allSteps } from "./prepare/steps";
import { redefine } from "./prepare/redefine";
import { stampOf } from "./writtenFiles";

/**
 * Where a run with other values did not compute what was asked, since the job makes or changes a file that it calls.
 * That shows only afterwards. `standInFor` gives the path at which MAD-X found a file.
 */
export function missedValues({ walk, overrides }: ReadJob, standInFor: (path: string) => string): RunProblem[] {
  const problems: RunProblem[] = [];
  for (const [step, call] of overrides.length ? walk.calls : []) {
    const path = call.path && standInFor(call.path);
    if (!path || !stampOf(path) || (call.callee && !walk.uncertaintyAbout(call))) continue;
    const now = Source.readIfPossible(path);
    const defines = ({ steps }: Source): string | undefined =>
      overrides.find((override) => [...allSteps(steps, true)].some((each) => !each.block && redefine(each, override)))
        ?.name;
    const name =
      now &&
      now.text !== call.callee?.source.text &&
      !call.callee?.source.origins &&
      (defines(now) ?? (call.callee && defines(call.callee.source)));
    if (!name) continue;
    const outcome = call.callee
      ? `it was run as it stood at the start, to set ${name}`
      : `${name} could not be set in it`;
    const text = `the job writes ${basename(path)} as it runs, so ${outcome}`;
    problems.push({
      severity: "error",
      text,
      place: call.visit.source.placeOf(step),
      certain: true,
      callers: [],
      count: 1,
    });
  }
  return problems;
}
