import type { Command, Expression, Word } from "../../../grammars/madx/ast";
import { problemAt, insertion } from "../../../grammars/madx/problems";
import { findCommand, type CommandFacts } from "../../catalog/catalog";
import { defineElement, updateOrPlace } from "../elements";
import { textSetting, type CommandRun } from "../entities";
import { illegalValue, quantityOf } from "../expressions";
import type { Frame, Machine, Steps } from "../machine";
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

export type Handler = (machine: Machine, run: CommandRun, frame: Frame) => Steps | void;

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

export function runCommand(machine: Machine, statement: Command, frame: Frame): Steps | void {
  const { label, head } = statement;
  const facts = findCommand(head.key);
  if (label && findCommand(label.key)) {
    machine.report("protected-name", label, { word: label, as: "label" });
    return machine.loseTrack(illegalValue(machine));
  }
  if (label && facts?.kind !== "command") return defineElement(machine, statement, label);
  if (!facts) return updateOrPlace(machine, statement);
  if (head.key === "sequence" && label) return openSequence(machine, statement, label);
  if (facts.kind === "element" || head.key === "sequence") return machine.report("bare-class", head, { word: head });
  if (label) machine.model.labels.set(label.text, machine.site, label.key);
  return takesAttributes(head.key)
    ? runWithAttributes(machine, statement, facts, frame)
    : runFreeForm(machine, statement, head);
}

function runWithAttributes(machine: Machine, statement: Command, facts: CommandFacts, frame: Frame): Steps | void {
  const { list, partial } = readSettings(machine, facts, statement.arguments);
  const { site } = machine;
  site.doubt ??= partial;
  const run: CommandRun = {
    site,
    name: facts.name,
    settings: new Map(list.map((setting) => [setting.attribute, setting])),
    use: undefined,
  };
  run.use = machine.active.get(textSetting(run, "sequence") ?? machine.currentSequence ?? "");
  machine.model.commands.push(run);
  noteFiles(machine, run);
  if (!meetsPreconditions(machine, run)) return;
  noteTables(machine, run);
  noteComputation(machine, run);
  return handlers.get(facts.name)?.(machine, run, frame);
}

function runFreeForm(machine: Machine, statement: Command, { key }: Word): void {
  const { site } = machine;
  machine.model.commands.push({
    site,
    name: key,
    settings: new Map(),
    use: machine.active.get(machine.currentSequence ?? ""),
  });
  // What a spoilt statement would have done to the order of the job, MAD-X does not do.
  if (key === "endsequence") closeSequence(machine, statement);
  else if (key === "value") readValues(machine, statement);
  else if (key === "system") noteShellCommand(machine, statement);
  else if (key === "return" && !statement.spoiled) machine.returning = { doubt: site.doubt };
  else if (ENDINGS.includes(key) && !statement.spoiled) stop(machine, statement);
}

function stop(machine: Machine, { head }: Command): void {
  const { site } = machine;
  if (site.doubt?.cause === "mistake") return;
  if (site.doubt)
    return machine.mayExit(new Unknown("condition", "the job may stop early, under a condition that is unknown", site));
  if (machine.loopDepth > 0) machine.report("stop-in-loop", head, {});
  machine.stopped = true;
}

/** MAD-X drops a statement's first comma wherever it stands, so `value a, b` reads `a b`. */
function readValues(machine: Machine, { head, arguments: list }: Command): void {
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
    if (problem) return machine.report("syntax", problem, { problem, attribute: "" });
    if (value && value.kind !== "array") quantityOf(machine, value as Expression, argument.text, false);
  }
}
