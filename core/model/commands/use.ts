import type { Command } from "../../../grammars/madx";
import { layOut, Layout, type LayoutFault } from "../layout/layout";
import { expandLine } from "../layout/lines";
import { textSetting, type CommandRun, type Sequence, type Use } from "../entities";
import { LOOP_BUDGET } from "../limits";
import type { Interpreter } from "../interpreter";
import { defineSequence, reportUnended } from "../sequences";
import { valueSpan } from "../settings";
import { Unknown } from "../value";
import type { Handler } from "./dispatch";

/** The commands that expand or delete a sequence. */
export const useCommands: Record<string, Handler> = {
  use,
  delete: (interpreter, run) => {
    const previous = interpreter.scope.sequence(textSetting(run, "sequence") ?? "");
    if (!previous) return;
    interpreter.model.sequences.set(previous.key, {
      ...previous,
      step: interpreter.now,
      previous,
      deleted: !run.site.uncertainty,
      unknown: run.site.uncertainty,
    });
    if (!run.site.uncertainty) interpreter.state.active.delete(previous.key);
  },
};

/** The sequence that a command names. A name that is none is reported. */
export function needSequence(interpreter: Interpreter, run: CommandRun, attribute = "sequence"): Sequence | undefined {
  const name = textSetting(run, attribute);
  const setting = run.settings.get(attribute);
  const sequence = name === undefined ? undefined : interpreter.scope.sequence(name);
  if (!setting && !run.site.uncertainty)
    interpreter.report("required-attribute", (run.site.statement as Command).head, { attribute, fatal: false });
  else if (name !== undefined && !sequence && !interpreter.scope.incomplete)
    interpreter.report("unknown-target", valueSpan(setting!), { name, what: "sequence", outcome: "warning" });
  return sequence;
}

export function reportFaults(interpreter: Interpreter, faults: readonly LayoutFault[]): void {
  const { site } = interpreter;
  for (const fault of faults) interpreter.reportAt("layout", fault.site, fault.span, { fault, neededBy: site });
  if (faults.some((fault) => fault.kind !== "too-large" && fault.kind !== "braced-member")) interpreter.fatal();
}

function use(interpreter: Interpreter, run: CommandRun): void {
  const { scope, site } = interpreter;
  if (interpreter.state.openSequence) reportUnended(interpreter, true);
  const attribute = run.settings.has("period") ? "period" : "sequence";
  const key = textSetting(run, attribute) ?? "";
  convertLine(interpreter, key);
  const sequence = needSequence(interpreter, run, attribute);
  if (!sequence) {
    // The commands that follow are spared the message that this one has had.
    interpreter.state.mayHaveUnseenUse = true;
    interpreter.state.currentSequence = key;
    return;
  }
  if (!scope.beam(key).site && !scope.incomplete) {
    interpreter.report("no-beam", (site.statement as Command).head, { sequence: sequence.name });
    interpreter.fatal();
  }
  const unread = interpreter.state.unreadErrors;
  if (unread?.sequence === key && !site.uncertainty)
    interpreter.report("wiped-errors", (site.statement as Command).head, { assigned: unread.site });
  if (unread?.sequence === key) interpreter.state.unreadErrors = undefined;

  const layout =
    interpreter.state.stepsSpent > LOOP_BUDGET
      ? new Layout([], NaN, [], new Unknown("limit", "the job exceeds the step limit", site))
      : layOut(scope, sequence);
  if (interpreter.state.useCount++ >= FREE_EXPANSIONS) interpreter.state.stepsSpent += layout.nodes.length;
  reportFaults(interpreter, layout.faults);
  const expansion: Use = { site, sequence, layout, range: textSetting(run, "range") };
  interpreter.model.append("uses", expansion);
  interpreter.state.active.set(key, (run.use = expansion));
  interpreter.state.currentSequence = key;
}

/** Further expansions count against the budget of steps, element by element. */
const FREE_EXPANSIONS = 20;

/** The first USE of a line makes a sequence of it, with the lengths of that moment. */
function convertLine(interpreter: Interpreter, key: string): void {
  const { scope, model } = interpreter;
  const line = scope.line(key);
  if (!line || (model.sequences.getByKey(key)?.step ?? -1) > line.step) return;
  const { faults, ...contents } = expandLine(scope, line);
  reportFaults(interpreter, faults);
  defineSequence(
    interpreter,
    { text: line.name, key },
    { ...contents, toCentre: 0, refpos: undefined, unknown: contents.unknown ?? interpreter.site.uncertainty },
    line.site,
  );
}
