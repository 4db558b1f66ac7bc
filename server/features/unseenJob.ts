// Many `.madx` files are parts of a toolkit, which jobs reach through /afs or from Python. Read as jobs they are all errors.
import { effectsOf } from "../../core/catalog";
import type { Model } from "../../core/model";
import { basename, type NamedFiles } from "../../core/project";

/** So many undefined names are no slips. */
const MANY_NAMES = 5;
/** A shorter file without commands may be a job that is being written. */
const MANY_DEFINITIONS = 20;
const SILENT_COMMANDS = new Set(["option", "return", "title", "set", "call", "beam", "endsequence"]);

/** Whether a script that no job is seen to call is a part of one all the same. docs/projects.md gives the rule. */
export function isPartOfUnseenJob(model: Model, named: NamedFiles): boolean {
  const name = basename(model.job.file);
  if (model.job.isFragment) return false;
  if (named.byPython.has(name) && (!model.uses.length || lacksItsMachine(model) || undefinedNames(model).size))
    return true;
  if (model.uses.length) return false;
  return (
    named.byMissingCalls.has(name) ||
    lacksItsMachine(model) ||
    undefinedNames(model).size >= MANY_NAMES ||
    onlyDefines(model)
  );
}

/** A CALL that we cannot follow may bring the machine. */
function lacksItsMachine(model: Model): boolean {
  if (model.sequences.size || model.lines.size) return false;
  const unseenFrom = model.unseenCode.reduce(
    (first, { step, unknown }) => (unknown.cause === "mistake" ? first : Math.min(first, step)),
    Infinity,
  );
  if (model.incidents.of("outside-block").some(({ opener }) => opener === "match")) return true;
  return model.commands.some(({ name, site }) => site.step < unseenFrom && worksOnMachine(name));
}

function worksOnMachine(command: string): boolean {
  const { needsUse, block } = effectsOf(command);
  const isMatching = block?.opener === "match";
  // MATCH can solve equations with no machine at all.
  return needsUse || command === "use" || (block !== undefined && !isMatching);
}

function onlyDefines({ trace, commands, incidents }: Model): boolean {
  return (
    trace.length >= MANY_DEFINITIONS &&
    commands.every(({ name }) => SILENT_COMMANDS.has(name)) &&
    incidents.of("missing-file").length === 0
  );
}

function undefinedNames({ incidents, trace, macros }: Model): Set<string> {
  const words = [
    ...incidents.of("unknown-command"),
    ...incidents.of("unknown-class"),
    ...incidents.of("unset-read"),
  ].map(({ word }) => word.key);
  return new Set([
    ...words,
    // After the first of these, the model claims nothing more.
    ...trace.flatMap(({ statement }) =>
      statement.kind === "exec" && !macros.has(statement.macro.key) ? statement.macro.key : [],
    ),
    ...incidents.of("unknown-target").map(({ name }) => name),
    ...incidents.of("bad-arrow").map(({ name }) => name.owner.key),
  ]);
}
