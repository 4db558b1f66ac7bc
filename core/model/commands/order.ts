// What must have happened before a command does anything, and what its computing leaves behind.
import type { Command } from "../../../grammars/madx";
import { Result } from "../answers/questions";
import { listSetting, textSetting, type CommandRun } from "../entities";
import type { Interpreter } from "../interpreter";
import { valueSpan } from "../settings";
import { Unknown } from "../value";
import { effectsOf } from "../../catalog";

/** Whether MAD-X goes on to execute the command. */
export function meetsPreconditions(interpreter: Interpreter, run: CommandRun): boolean {
  const { name, site } = run;
  const { head } = site.statement as Command;
  const { block, needsUse } = effectsOf(name);
  if (block?.opener === name) interpreter.state.openBlocks.set(name, "open");
  else if (block?.members.includes(name)) {
    const { opener, closer } = block;
    const state = interpreter.state.openBlocks.get(opener) ?? "closed";
    // Under USE_PTCKNOBS and USE_MACRO, PTC's commands are stored to be run later.
    if (state === "closed" && !(name.startsWith("ptc_") && interpreter.state.match)) {
      interpreter.report("outside-block", head, { opener });
      return false;
    }
    if (name === closer) interpreter.state.openBlocks.set(opener, site.uncertainty ? "unknown" : "closed");
  }
  if (needsUse || (name === "match" && !run.settings.has("use_macro") && !run.settings.has("use_ptcknob")))
    checkExpansion(interpreter, run);
  const beta0 = name === "twiss" || name === "match" || name === "constraint" ? run.settings.get("beta0") : undefined;
  for (const key of beta0 ? [textSetting(run, "beta0") ?? [], listSetting(run, "beta0")].flat() : []) {
    if (key && !interpreter.scope.block(key) && !interpreter.scope.incomplete)
      interpreter.report("unknown-target", valueSpan(beta0!), { name: key, what: "BETA0 block", outcome: "warning" });
  }
  return true;
}

function checkExpansion(interpreter: Interpreter, run: CommandRun): void {
  const { head } = run.site.statement as Command;
  const setting = run.name === "twiss" || run.name === "match" ? run.settings.get("sequence") : undefined;
  const named = run.name === "twiss" ? textSetting(run, "sequence") : listSetting(run, "sequence")[0];
  if (setting && !named) interpreter.state.mayHaveUnseenUse = true;
  if (named && !interpreter.scope.sequence(named) && !interpreter.scope.line(named)) {
    if (!interpreter.scope.incomplete)
      interpreter.report("unknown-target", valueSpan(setting!), { name: named, what: "sequence", outcome: "warning" });
    return;
  }
  interpreter.state.currentSequence = named ?? interpreter.state.currentSequence;
  run.use = interpreter.state.active.get(interpreter.state.currentSequence ?? "");
  if (!run.use && !interpreter.state.mayHaveUnseenUse)
    interpreter.report("no-use", head, { sequence: interpreter.state.currentSequence });
  const stale = run.use && interpreter.state.staleElements.get(run.use.sequence.key);
  if (!stale || stale.use !== run.use) return;
  interpreter.reportAt("stale-element", stale.site, (stale.site.statement as Command).label!, {
    element: stale.element.name,
    neededBy: run.site,
  });
  interpreter.state.staleElements.delete(stale.use.sequence.key);
}

export function noteComputation(interpreter: Interpreter, run: CommandRun): void {
  const { name, site } = run;
  const { model } = interpreter;
  const { assignsErrors, readsErrors, computesOptics, variables, beamAttributes } = effectsOf(name);
  if (assignsErrors && !site.uncertainty)
    interpreter.state.unreadErrors ??= { site, sequence: interpreter.state.currentSequence };
  if (readsErrors) interpreter.state.unreadErrors = undefined;
  if (!computesOptics && !variables.length) return;
  const unknown = new Unknown(name === "endmatch" ? "match" : "run", `${name.toUpperCase()} computes it`, site);
  for (const key of variables) interpreter.setVariable({ text: key, key }, "command", new Result(unknown, run, key));
  if (!computesOptics) return;
  if (!model.adjustedFrom.has("freq")) model.adjustedFrom.set("freq", { step: interpreter.now, unknown });
  if (name === "taper")
    model.adjustedFrom.set("ktap", model.adjustedFrom.get("ktap") ?? { step: interpreter.now, unknown });
  const resultFor = (sequence: string, attribute: string): Unknown =>
    name === "emit" ? new Result(unknown, run, `beam${sequence && "%"}${sequence}->${attribute}`) : unknown;
  for (const [key, previous] of model.beams) {
    if (
      interpreter.scope.staleSince(previous.step) ||
      (name !== "emit" && beamAttributes.every((result) => previous.values[result] instanceof Unknown))
    )
      continue;
    model.beams.set(key, {
      ...previous,
      step: interpreter.now,
      previous,
      values: { ...previous.values, ...Object.fromEntries(beamAttributes.map((each) => [each, resultFor(key, each)])) },
    });
  }
}
