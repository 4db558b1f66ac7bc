import {
  insertion,
  problemAt,
  type Command,
  type Expression,
  type SyntaxProblem,
  type Word,
} from "../../../grammars/madx";
import { findCommand, JOB_ENDINGS, takesAttributes, type CommandFacts } from "../../catalog";
import { isNotTaken, isTaken } from "../answers/assumption";
import { defineElement, updateOrPlace } from "../elements";
import { textSetting, type CommandRun } from "../entities";
import { illegalValue, quantityOf } from "../expressions";
import type { Frame, Interpreter, Steps } from "../interpreter";
import { noteDraws } from "../random/draws";
import { closeSequence, openSequence } from "../sequences";
import { readSettings } from "../settings";
import { Unknown } from "../value";
import { beamCommands } from "./beam";
import { editCommands } from "./edit";
import { errorCommands } from "./errors";
import { extractCommands } from "./extract";
import { fileCommands, noteFiles, noteShellCommand } from "./files";
import { makethinCommands } from "./makethin";
import { matchCommands } from "./match";
import { meetsPreconditions, noteComputation } from "./order";
import { selectCommands } from "./select";
import { fillSavedBetas, savebetaCommands } from "./savebeta";
import { setVariablesCommands } from "./setVariables";
import { noteTables, tableCommands } from "./tables";
import { trackCommands } from "./track";
import { useCommands } from "./use";
import { variableCommands } from "./variables";

export type Handler = (interpreter: Interpreter, run: CommandRun, frame: Frame) => Steps | void;

const handlers = new Map<string, Handler>(
  Object.entries({
    ...beamCommands,
    ...editCommands,
    ...errorCommands,
    ...fileCommands,
    ...extractCommands,
    ...makethinCommands,
    ...matchCommands,
    ...selectCommands,
    ...savebetaCommands,
    ...setVariablesCommands,
    ...tableCommands,
    ...trackCommands,
    ...useCommands,
    ...variableCommands,
  }),
);

export function runCommand(interpreter: Interpreter, statement: Command, frame: Frame): Steps | void {
  const { label, head } = statement;
  const facts = findCommand(head.key);
  if (label && findCommand(label.key)) {
    interpreter.report("protected-name", label, { word: label, as: "label" });
    return interpreter.markIncomplete(illegalValue(interpreter));
  }
  if (label && facts?.kind !== "command") return defineElement(interpreter, statement, label);
  if (!facts) return updateOrPlace(interpreter, statement);
  if (head.key === "sequence" && label) return openSequence(interpreter, statement, label);
  if (facts.kind === "element" || head.key === "sequence")
    return interpreter.report("bare-class", head, { word: head });
  if (label) interpreter.model.labels.set(label.key, interpreter.site);
  return takesAttributes(head.key)
    ? runWithAttributes(interpreter, statement, facts, frame)
    : runFreeForm(interpreter, statement, head);
}

function runWithAttributes(
  interpreter: Interpreter,
  statement: Command,
  facts: CommandFacts,
  frame: Frame,
): Steps | void {
  const { list, partial } = readSettings(interpreter, facts, statement.arguments);
  const { site } = interpreter;
  site.uncertainty ??= partial;
  const run: CommandRun = {
    site,
    name: facts.name,
    settings: new Map(list.map((setting) => [setting.attribute, setting])),
    use: undefined,
  };
  if (list.length > run.settings.size) run.repeated = list;
  run.use = interpreter.state.active.get(textSetting(run, "sequence") ?? interpreter.state.currentSequence ?? "");
  interpreter.model.append("commands", run);
  noteFiles(interpreter, run);
  if (!meetsPreconditions(interpreter, run)) return;
  noteTables(interpreter, run);
  noteComputation(interpreter, run);
  noteDraws(interpreter, run);
  if (run.name === "twiss" || (run.name === "match" && !run.settings.has("use_macro")))
    fillSavedBetas(interpreter, run);
  const handle = (): Steps | void => handlers.get(facts.name)?.(interpreter, run, frame);
  return interpreter.preparesAnswers ? afterPreparing(interpreter, run, handle) : handle();
}

function* afterPreparing({ model }: Interpreter, run: CommandRun, handle: () => Steps | void): Steps {
  const { uncertainty } = run.site;
  if (!uncertainty || isTaken(uncertainty))
    for (const answers of model.questions.answers) yield* answers.prepare?.(model, run) ?? [];
  yield* handle() ?? [];
}

function runFreeForm(interpreter: Interpreter, statement: Command, { key }: Word): void {
  const { site } = interpreter;
  interpreter.model.append("commands", {
    site,
    name: key,
    settings: new Map(),
    use: interpreter.state.active.get(interpreter.state.currentSequence ?? ""),
  });
  // What a broken statement would have done to the order of the job, MAD-X does not do.
  if (key === "endsequence") closeSequence(interpreter, statement);
  else if (key === "value") interpreter.model.questions.withoutWaiting(() => readValues(interpreter, statement));
  else if (key === "system") noteShellCommand(interpreter, statement);
  else if (key === "return" && !statement.isBroken) interpreter.state.returning = { uncertainty: site.uncertainty };
  else if (JOB_ENDINGS.includes(key) && !statement.isBroken) stop(interpreter, statement);
}

function stop(interpreter: Interpreter, { head }: Command): void {
  const { site } = interpreter;
  if (site.uncertainty?.cause === "mistake") return;
  if (isNotTaken(site.uncertainty)) return interpreter.mayExit(site.uncertainty);
  if (site.uncertainty)
    return interpreter.mayExit(
      new Unknown("condition", "the job may stop early, under a condition that is unknown", site),
    );
  if (interpreter.loopDepth > 0) interpreter.report("stop-in-loop", head, {});
  interpreter.state.stopped = true;
}

function readValues(interpreter: Interpreter, statement: Command): void {
  for (const [index, { value, text }] of statement.arguments.entries()) {
    const problem = problemOfValue(statement, index);
    if (problem) return interpreter.report("syntax", problem, { problem, attribute: "" });
    if (value && value.kind !== "array") quantityOf(interpreter, value as Expression, text, false);
  }
}

/** MAD-X drops a statement's first comma wherever it stands, so `value a, b` reads `a b`. */
function problemOfValue({ head, arguments: list }: Command, index: number): SyntaxProblem | undefined {
  const [first, argument] = [list[0]!, list[index]!];
  const { value } = argument;
  if (value?.kind === "malformed") return value.problem;
  if (index > 0 && !argument.afterComma) {
    const fix = insertion("Add `,`", list[index - 1]!.end, ",");
    return problemAt(argument, "illegal-expression", "A comma is missing before this.", fix);
  }
  if (index === 1 && !first.afterComma && !first.text.includes(",")) {
    const message = "A comma is missing after `value`. MAD-X drops the first comma wherever it is.";
    return problemAt(head, "illegal-expression", message, { ...insertion("Add `,`", head.end, ","), isSafe: true });
  }
  if (argument.operator || value?.kind === "string" || value?.kind === "comparison")
    return problemAt(argument, "illegal-expression", "`value` accepts only expressions.");
  return undefined;
}
