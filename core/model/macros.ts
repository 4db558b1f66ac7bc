import type { Exec, MacroDefinition, Word } from "../../grammars/madx/ast";
import { expandMacro, MAX_EXPANSION_LENGTH, type Expansion } from "../../grammars/madx/macroText";
import { textOf } from "../../grammars/madx/pieces";
import { HOLE } from "../../grammars/madx/placeholders";
import { parseExpression } from "../../grammars/madx/script";
import type { Macro } from "./entities";
import { execute, runStatements, untilSettled } from "./execution";
import { illegalValue } from "./expressions";
import { CHARACTERS_PER_STEP, LOOP_BUDGET, MAX_NESTING } from "./limits";
import type { Frame, Machine, Steps } from "./machine";
import { Unknown } from "./value";

const MAX_KEPT_EXPANSIONS = 10_000;
/** Definitions are shared between analyses, and so are their expansions. */
const expansions = new WeakMap<MacroDefinition, Map<string, Expansion>>();

export function defineMacro(machine: Machine, definition: MacroDefinition): void {
  const { site, model } = machine;
  const { text: name, key } = definition.name;
  const previous = model.macros.getByKey(key);
  // Inside MATCH, a new definition of the same name is the way to say what to match.
  if (
    previous &&
    !previous.site.doubt &&
    !site.doubt &&
    !machine.match &&
    textOf(previous.definition.pieces) !== textOf(definition.pieces)
  ) {
    machine.report("macro-redefined", definition.name, { first: previous.site });
  }
  if (key.includes(HOLE))
    machine.loseTrack(new Unknown("placeholder", "a macro is named by a template placeholder", site));
  const macro: Macro = { name, key, step: site.step, previous, site, definition };
  model.macros.set(name, macro, key);
  machine.blocksMet.set(definition, site);
  if (machine.match?.usesMacros) machine.match.macros.push({ macro, values: [] });
}

export function* runExec(machine: Machine, statement: Exec, frame: Frame): Steps {
  const { site, scope, model } = machine;
  const { key } = statement.macro;
  const macro = scope.macro(key);
  const label = macro ? undefined : model.labels.getByKey(key);
  if (label) {
    const steps = execute(machine, label.statement, {
      ...frame,
      file: label.file,
      base: label.base,
      caller: site,
      doubt: site.doubt ?? label.doubt,
    });
    if (steps) yield* steps;
    return;
  }
  if (!macro) {
    if (!scope.incomplete && !key.includes(HOLE)) {
      machine.report("unknown-target", statement.macro, {
        name: statement.macro.text,
        what: "macro",
        outcome: "fatal",
      });
      machine.fatal();
    }
    return machine.goBlind(scope.incomplete ?? illegalValue(machine));
  }
  machine.report("macro-arguments", statement, { macro: macro.site, parameters: macro.definition.parameters });
  const tokens = statement.arguments.flatMap((argument) => argument.tokens);
  // Empty brackets pass a zero.
  const values =
    tokens.length === 0 && site.file.text[site.base + statement.end - 2] === ")"
      ? ["0"]
      : tokens.slice(0, macro.definition.parameters.length).map((token) => argumentText(machine, token));
  // Where branches that we cannot choose between have each defined it, any of them may run.
  let doubt = site.doubt;
  for (let version: Macro | undefined = macro; version; version = version.site.doubt && version.previous) {
    doubt ??= version.site.doubt;
    machine.enter(site);
    yield* runMacro(machine, version, values, { ...frame, caller: site, doubt });
  }
}

/** `$name` passes the value of a variable, cut to an integer. */
function argumentText(machine: Machine, token: Word): string {
  if (!token.key.startsWith("$")) return token.key;
  const name = parseExpression(token.key.slice(1));
  const isUnset = name.kind === "name" && !machine.scope.variable(name.key) && machine.scope.valueOf(name.key) === 0;
  if (isUnset)
    machine.report("unset-read", token, {
      word: { ...token, start: token.start + 1, text: token.text.slice(1), key: name.key },
    });
  const value =
    name.kind === "name"
      ? machine.scope.valueOf(name.key)
      : name.kind === "attribute" && !name.owner.key.startsWith("beam")
        ? machine.scope.evaluate(name)
        : undefined;
  if (typeof value !== "number" || !(Math.abs(value) < 2 ** 31)) return HOLE;
  if (!Number.isInteger(value)) machine.report("truncated-argument", token, { value });
  return String(Math.trunc(value) + 0);
}

/** Whether a macro or file may be entered once more. If not, what it would do is unknown. */
export function mayEnter(
  machine: Machine,
  target: object,
  doubt: Unknown | undefined,
  maxDepth = MAX_NESTING,
): boolean {
  const { running, site } = machine;
  const depth = running.reduce((count: number, each) => count + Number(each === target), 0);
  // Under a doubt, recursion has no end that we could see; a few rounds show all that it sets.
  if (doubt && depth >= 3) return false;
  const isTooDeep = depth >= maxDepth || running.length >= MAX_NESTING;
  if (!isTooDeep && machine.spent < LOOP_BUDGET && !machine.abandoned.has(target)) return true;
  if (doubt?.cause === "limit" && !isTooDeep && machine.spent < 1.2 * LOOP_BUDGET) return true;
  const what = isTooDeep
    ? `${Math.min(maxDepth, MAX_NESTING)} nested calls`
    : `${LOOP_BUDGET} steps in loops and macros`;
  if (machine.abandoned.size === 0)
    // Outside loops and recursion, a job that is merely long does end.
    machine.report("over-limit", site.statement, {
      what,
      isConverging: !isTooDeep && machine.loopDepth === 0 && depth === 0,
    });
  machine.abandoned.add(target);
  machine.goBlind(new Unknown("limit", `the job runs past the limit of ${what}`, site));
  return false;
}

/** For a command that runs macros an unknown number of times. */
export function* runRepeatedly(
  machine: Machine,
  calls: readonly { macro: Macro; values: readonly string[] }[],
  doubt: Unknown,
  frame: Frame,
): Steps {
  const { site } = machine;
  yield* untilSettled(machine, doubt, function* () {
    for (const { macro, values } of calls) {
      machine.enter(site);
      yield* runMacro(machine, macro, values, { ...frame, caller: site, doubt });
    }
  });
}

function* runMacro(
  machine: Machine,
  { definition, site: origin }: Macro,
  values: readonly string[],
  frame: Frame,
): Steps {
  const { site, model } = machine;
  machine.entered.add(definition);
  if (!mayEnter(machine, definition, frame.doubt)) return;
  const expansion = expansionOf(definition, values);
  if (!expansion) {
    machine.report("over-limit", site.statement, { what: `${MAX_EXPANSION_LENGTH} characters in a macro's expansion` });
    return machine.goBlind(new Unknown("limit", "a macro grows past the limit of its length", site));
  }
  // Charged whether or not it was at hand, so that the outcome does not depend on earlier analyses.
  machine.spent += definition.parameters.length ? Math.floor(expansion.text.length / CHARACTERS_PER_STEP) : 0;
  if (model.expansions.size < MAX_KEPT_EXPANSIONS) model.expansions.set(site, expansion);
  for (const problem of expansion.problems) {
    model.incidents.add("syntax", { ...origin, step: site.step, caller: site }, problem, { problem });
  }
  machine.running.push(definition);
  yield* runStatements(machine, expansion.statements, {
    file: origin.file,
    base: origin.base,
    caller: frame.caller,
    doubt: frame.doubt,
    level: frame.level + 1,
  });
  machine.running.pop();
}

function expansionOf(definition: MacroDefinition, values: readonly string[]): Expansion | undefined {
  if (definition.parameters.length === 0)
    return { text: textOf(definition.pieces), statements: definition.body.statements, problems: [] };
  let known = expansions.get(definition);
  if (!known || known.size > MAX_KEPT_EXPANSIONS) expansions.set(definition, (known = new Map<string, Expansion>()));
  const key = values.join("\n");
  const expansion = known.get(key) ?? expandMacro(definition, values);
  if (expansion) known.set(key, expansion);
  return expansion;
}
