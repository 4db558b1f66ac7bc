import { basename } from "node:path";
import type { RunProblem } from "./job";
import { definitionsIn } from "./prepare/otherValues";
import type { ReadJob } from "./prepare/readJob";
import { sourceOnDisk } from "./prepare/source";

/**
 * Where a run with other values did not compute what was asked, since the job makes or changes a file that it calls.
 * That shows only afterwards. `standInFor` gives the path at which MAD-X found a file.
 */
export function missedValues({ walk, overrides }: ReadJob, standInFor: (path: string) => string): RunProblem[] {
  return [...(overrides.length ? walk.calls : [])].flatMap(([statement, call]) => {
    const before = call.callee?.source;
    if (!call.path || before?.template || (before && !walk.mayChange(call))) return [];
    const now = sourceOnDisk(standInFor(call.path));
    if (!now || now.text === before?.text) return [];
    const missed = overrides.find((each) => [now, before ?? now].some((source) => definitionsIn(source, each).length));
    if (!missed) return [];
    const outcome = before
      ? `its content from before the run was used, in order to set ${missed.name}`
      : `${missed.name} could not be set in it`;
    const text = `the job writes ${basename(call.path)} during the run, so ${outcome}`;
    return {
      severity: "error",
      text,
      place: statement.source.placeOf(statement),
      certain: true,
      callers: [],
      count: 1,
    };
  });
}
