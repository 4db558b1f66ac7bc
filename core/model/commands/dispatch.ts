import type { Command, Expression, Word } from "../../../grammars/madx/ast";
import { problemAt, insertion } from "../../../grammars/madx/problems";
import { findCommand, type CommandFacts } from "../../catalog/catalog";
import { defineElement, updateOrPlace } from "../elements";
import { textSetting, type CommandRun } from "../entities";
import { illegalValue, quantityOf } from "../expressions";
import type { Frame, Interpreter, Steps } from "../interpreter";
import { closeSequence, openSequence } from "../sequences";
import { readSettings } from "../settings";
import { Unknown } from "../value";
import { beamCommands } from "./beam";
import { editCommands } from "./edit";
import { fileCommands, noteFiles, noteShellCommand } from "./files";
import { matchCommands } from "./match";
import { meetsPreconditions, noteComputation } from "./order";
import { noteTables, tableCommands } from "./tables";
import { trackCommands } from "./track";
import { useCommands } from "./use";
import { variableCommands } from "./variables";

export type Handler = (interpreter: Interpreter, run: CommandRun, frame: Frame) => Steps | void;

const handlers = new Map<string, Handler>(
  Object.entries({
    ...beamCommands,
    ...editCommands,
    ...fileCommands,
    ...matchCommands,
    ...tableCommands,
    ...trackCommands,
    ...useCommands,
    ...variableCommands,
  }),
);

const ENDINGS = ["stop", "quit", "exit"];
const FREE_FORM = new Set([
  ...ENDINGS,
  "return",
  "help",
  "show",
  "value",
  "system",
  "title",
  "resplot",
  "endsequence",
  "exec",
]);

/** The others read their words in ways of their own. */
export function takesAttributes(command: string): boolean {
  return !FREE_FORM.has(command);
}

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
  if (label) interpreter.model.labels.set(label.text, interpreter.site, label.key);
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
  run.use = interpreter.active.get(textSetting(run, "sequence") ?? interpreter.currentSequence ?? "");
  interpreter.model.commands.push(run);
  noteFiles(interpreter, run);
  if (!meetsPreconditions(interpreter, run)) return;
  noteTables(interpreter, run);
  noteComputation(interpreter, run);
  return handlers.get(facts.name)?.(interpreter, run, frame);
}

function runFreeForm(interpreter: Interpreter, statement: Command, { key }: Word): void {
  const { site } = interpreter;
  interpreter.model.commands.push({
    site,
    name: key,
    settings: new Map(),
    use: interpreter.active.get(interpreter.currentSequence ?? ""),
  });
  // What a spoilt statement would have done to the order of the job, MAD-X does not do.
  if (key === "endsequence") closeSequence(interpreter, statement);
  else if (key === "value") readValues(interpreter, statement);
  else if (key === "system") noteShellCommand(interpreter, statement);
  else if (key === "return" && !statement.isBroken) interpreter.returning = { uncertainty: site.uncertainty };
  else if (ENDINGS.includes(key) && !statement.isBroken) stop(interpreter, statement);
}

function stop(interpreter: Interpreter, { head }: Command): void {
  const { site } = interpreter;
  if (site.uncertainty?.cause === "mistake") return;
  if (site.uncertainty)
    return interpreter.mayExit(
      new Unknown("condition", "the job may stop early, under a condition that is unknown", site),
    );
  if (interpreter.loopDepth > 0) interpreter.report("stop-in-loop", head, {});
  interpreter.stopped = true;
}

/** MAD-X drops a statement's first comma wherever it stands, so `value a, b` reads `a b`. */
function readValues(interpreter: Interpreter, { head, arguments: list }: Command): void {
  for (const [index, argument] of list.entries()) {
    const { value } = argument;
    const isGlued =
      index > 0 && (!argument.afterComma || (index === 1 && !list[0]!.afterComma && !list[0]!.text.includes(",")));
    const lacksFirstComma = isGlued && argument.afterComma;
    const problem =
      value?.kind === "malformed"
        ? value.problem
        : lacksFirstComma
          ? problemAt(
              head,
              "illegal-expression",
              "A comma is missing after `value`. MAD-X drops the first comma wherever it is.",
              insertion("Add `,`", head.end, ","),
            )
          : isGlued
            ? problemAt(
                argument,
                "illegal-expression",
                "A comma is missing before this.",
                insertion("Add `,`", list[index - 1]!.end, ","),
              )
            : argument.operator || value?.kind === "string" || value?.kind === "comparison"
              ? problemAt(argument, "illegal-expression", "`value` takes expressions only.")
              : undefined;
    if (problem) return interpreter.report("syntax", problem, { problem, attribute: "" });
    if (value && value.kind !== "array") quantityOf(interpreter, value as Expression, argument.text, false);
  }
}
