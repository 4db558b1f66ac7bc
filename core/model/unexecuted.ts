// Branches not taken and macros never run get the checks that need no values.
import { HOLE, parameterUses, statementsIn, type Command, type Statement } from "../../grammars/madx";
import { findCommand, takesAttributes, type CommandFacts } from "../catalog";
import { assign } from "./assignments";
import { inspect } from "./expressions";
import type { Interpreter } from "./interpreter";
import { readSettings } from "./settings";
import { NEVER, type Site } from "./site";

export function checkUnexecuted(interpreter: Interpreter): void {
  const { model } = interpreter;
  const enteredPlaces = new Set<string>();
  const placeOf = ({ file, base, statement }: Site): string => `${base + statement.start} ${file.path}`;
  // Each expansion of a macro has nodes of its own, so blocks are told apart by their place.
  const entered = new Set(model.list("blocksRun"));
  for (const site of model.list("blocksMet")) if (entered.has(site.statement)) enteredPlaces.add(placeOf(site));
  const sites: Site[] = [];
  for (const site of model.list("blocksMet")) {
    const { statement } = site;
    if (!("body" in statement) || enteredPlaces.has(placeOf(site))) continue;
    enteredPlaces.add(placeOf(site));
    model.unexecuted.push({ site, block: statement.body });
    for (const inner of withoutParameters(statement))
      sites.push(site.with({ statement: inner, step: NEVER, uncertainty: undefined }));
  }
  const defined = new Map<string, CommandFacts | undefined>();
  const labels = [...model.unexecuted].flatMap(({ block }) => [...statementsIn(block.statements, 0)]);
  for (const { statement } of labels) {
    if (statement.kind === "command" && statement.label) defined.set(statement.label.key, undefined);
    if (statement.kind === "assignment" && statement.target.kind === "name")
      model.unexecutedNames.add(statement.target.key);
  }
  // A CALL or a macro that does not run may define anything.
  const mayHideNames =
    interpreter.scope.incomplete !== undefined ||
    labels.some(
      ({ statement }) => statement.kind === "exec" || (statement.kind === "command" && statement.head.key === "call"),
    );
  for (const site of sites) {
    interpreter.enter(site);
    const { statement } = site;
    if (statement.kind === "assignment") assign(interpreter, statement);
    else if (statement.kind === "command") checkCommand(interpreter, statement, defined, mayHideNames);
    else if ("condition" in statement) statement.condition?.terms.forEach((term) => inspect(interpreter, term, false));
  }
}

/** The statements inside a block whose sense does not hang on a macro's argument. */
function withoutParameters(outer: Statement): Statement[] {
  const all = [...statementsIn([outer], 0)].map(({ statement }) => statement);
  const uses = all.flatMap((statement) => (statement.kind === "macro" ? parameterUses(statement) : []));
  const isTouched = (span: { start: number; end: number } | undefined): boolean =>
    span !== undefined && uses.some((use) => use.start < span.end && span.start < use.end);
  return all.slice(1).filter((statement) => {
    if (statement.kind !== "command")
      return !isTouched("body" in statement ? { start: statement.start, end: statement.body.start } : statement);
    const isPlain = (kind: string | undefined): boolean => kind === "string" || kind === "number";
    return (
      !isTouched(statement.head) &&
      !statement.arguments.some(
        (argument) => isTouched(argument.name) || (isTouched(argument) && !isPlain(argument.value?.kind)),
      )
    );
  });
}

function checkCommand(
  interpreter: Interpreter,
  statement: Command,
  defined: Map<string, CommandFacts | undefined>,
  mayHideNames: boolean,
): void {
  const { head, label } = statement;
  const { scope, model } = interpreter;
  const element = scope.element(head.key);
  const facts =
    findCommand(head.key) ??
    defined.get(head.key) ??
    (defined.has(head.key) || element?.previous ? undefined : element?.facts);
  if (label && facts?.kind === "element") defined.set(label.key, facts);
  if (facts && takesAttributes(facts.name)) readSettings(interpreter, facts, statement.arguments);
  const isKnown =
    facts ??
    element ??
    model.sequences.get(head.key) ??
    (defined.has(head.key) || head.key.includes(HOLE) || undefined);
  // A macro that this job never runs may be meant for a job that defines more.
  const mayBeElement =
    (label ?? statement.arguments[0]?.operator) &&
    (mayHideNames || interpreter.model.unexecuted.some(({ site }) => site.statement.kind === "macro"));
  if (!isKnown)
    interpreter.report(label ? "unknown-class" : "unknown-command", head, {
      word: head,
      mayExist: Boolean(mayBeElement),
    });
}
