import { commonSuffix, statementAt, statementsOf, type Script } from "../../../grammars/madx";
import { knobsOf, type Lattice } from "../../../core/lattice";
import type { Model } from "../../../core/model";

/** By path. A model's own files move on with the edits, so they cannot serve as the earlier text. */
export type Scripts = ReadonlyMap<string, Script>;

export function scriptsOf({ files }: Model): Scripts {
  return new Map([...files].map(([path, { file }]) => [path, file.script]));
}

/** Whether the job differs from the one `before` by a statement that is still being typed. */
export function isHalfTyped(
  { written: before, scripts: earlier }: { written: Lattice; scripts: Scripts },
  scripts: Scripts,
  now: Lattice | undefined,
): boolean {
  for (const [path, script] of scripts) {
    const old = earlier.get(path);
    if (old && old.text !== script.text && swallowsNext(old, script)) return true;
  }
  if (syntaxErrorsIn(scripts) <= syntaxErrorsIn(earlier)) return false;
  if (!now || now.rows.length < before.rows.length || knobsOf(now).length < knobsOf(before).length) return true;
  return now.optics.accuracy !== before.optics.accuracy;
}

/** Until it has its semicolon, a new statement runs on into the next line, and takes a strength or an element away. */
function swallowsNext(old: Script, script: Script): boolean {
  const unchangedFrom = old.text.length - commonSuffix(old.text, script.text, 0);
  for (const { base, statement } of statementsOf(old, unchangedFrom, Infinity)) {
    if (base + statement.start < unchangedFrom) continue;
    const start = base + statement.start + script.text.length - old.text.length;
    const holder = statementAt(script, start + 1);
    return holder !== undefined && script.text.slice(holder.base + holder.statement.start, start).includes("\n");
  }
  return false;
}

function syntaxErrorsIn(scripts: Scripts): number {
  return [...scripts.values()].reduce(
    (sum, { faulty, droppedProblem }) => sum + faulty.length + (droppedProblem ? 1 : 0),
    0,
  );
}
