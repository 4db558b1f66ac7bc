// Many `.madx` files are parts of a toolkit, which jobs reach through /afs or from Python. Read as jobs they are all errors.
import type { Model } from "../../core/model";
import { basename } from "../../core/project";

/** So many missing things are no slips, whatever else the workspace holds. */
const MANY = 10;

/**
 * Whether a script that nothing is known to call is a part of some job all the same.
 * `missingCalls` are the names of the files that the workspace's scripts call in vain.
 */
export function isPartOfUnseenJob(model: Model, missingCalls: ReadonlySet<string>): boolean {
  if (model.job.isFragment || model.uses.length) return false;
  if (missingCalls.has(basename(model.job.file))) return true;
  if (model.sequences.size || model.lines.size) return false;
  if (!missingCalls.size) return countMissingThings(model) >= MANY;
  const lacksAllMacros =
    !model.macros.size && model.incidents.of("unknown-target").some(({ what }) => what === "macro");
  return lacksAllMacros || countMissingThings(model) >= 2;
}

/** Unset variables count only beside a missing sequence, macro or element, since a typing error makes them too. */
function countMissingThings({ incidents }: Model): number {
  const things = new Set([
    ...incidents.of("unknown-target").map(({ name }) => name),
    ...incidents.of("unknown-command").flatMap(({ word, mayExist }) => (mayExist ? [] : word.key)),
    ...incidents.of("no-use").map(() => "use"),
  ]);
  return things.size && things.size + new Set(incidents.of("unset-read").map(({ word }) => word.key)).size;
}
