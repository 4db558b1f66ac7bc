import {
  expandMacro,
  HOLE,
  MAX_EXPANSION_LENGTH,
  parseExpression,
  textOf,
  type Exec,
  type Expansion,
  type MacroDefinition,
  type ExecToken,
} from "../../grammars/madx";
import { isTaken, within } from "./answers/assumption";
import type { Macro } from "./entities";
import { execute, runStatements, untilSettled } from "./execution";
import { illegalValue } from "./expressions";
import { CHARACTERS_PER_STEP, LOOP_BUDGET, MAX_NESTING } from "./limits";
import type { Frame, Interpreter, Steps } from "./interpreter";
import type { Site } from "./site";
import { textOfLookup } from "./tables/lookups";
import { Estimate, Unknown } from "./value";

const MAX_KEPT_EXPANSIONS = 10_000;
/** Definitions are shared between analyses, and so are their expansions. */
const expansions = new WeakMap<MacroDefinition, Map<string, Expansion>>();

export function defineMacro(interpreter: Interpreter, definition: MacroDefinition): void {
  const { site, model } = interpreter;
  const { text: name, key } = definition.name;
  const previous = model.macros.getByKey(key);
  // Inside MATCH, a new definition of the same name is the way to say what to match.
  if (
    previous &&
    !previous.site.uncertainty &&
    !site.uncertainty &&
    !interpreter.state.match &&
    textOf(previous.definition.pieces) !== textOf(definition.pieces)
  ) {
    interpreter.report("macro-redefined", definition.name, { first: previous.site });
  }
  if (key.includes(HOLE))
    interpreter.markIncomplete(new Unknown("placeholder", "a macro is named by a template placeholder", site));
  const macro: Macro = { name, key, step: site.step, previous, site, definition };
  model.macros.set(key, macro);
  interpreter.noteBlockMet();
  const { match } = interpreter.state;
  if (match?.usesMacros) interpreter.state.match = { ...match, macros: [...match.macros, { macro, values: [] }] };
}

export function* runExec(interpreter: Interpreter, statement: Exec, frame: Frame): Steps {
  const { site, scope, model } = interpreter;
  const { key } = statement.macro;
  const macro = scope.macro(key);
  const label = macro ? undefined : model.labels.getByKey(key);
  if (label) {
    const steps = execute(interpreter, label.statement, {
      ...frameAt(label, frame),
      caller: site,
      uncertainty: site.uncertainty ?? label.uncertainty,
    });
    if (steps) yield* steps;
    return;
  }
  if (!macro) {
    if (!scope.incomplete && !key.includes(HOLE)) {
      interpreter.report("unknown-target", statement.macro, {
        name: statement.macro.text,
        what: "macro",
        outcome: "fatal",
      });
      interpreter.fatal();
    }
    return interpreter.runUnseenCode(scope.incomplete ?? illegalValue(interpreter));
  }
  interpreter.report("macro-arguments", statement, { macro: macro.site, parameters: macro.definition.parameters });
  const tokens = statement.arguments.flatMap((argument) => argument.tokens);
  // Empty brackets pass a zero.
  const values =
    tokens.length === 0 && site.file.text[site.base + statement.end - 2] === ")"
      ? ["0"]
      : tokens.slice(0, macro.definition.parameters.length).map((token) => argumentText(interpreter, token));
  // Where branches that we cannot choose between have each defined it, any of them may run.
  let uncertainty = site.uncertainty;
  for (let version: Macro | undefined = macro; version; version = version.site.uncertainty && version.previous) {
    uncertainty = within(uncertainty, version.site.uncertainty?.withLikely(undefined));
    interpreter.enter(site);
    yield* runMacro(interpreter, version, values, { ...frame, caller: site, uncertainty });
  }
}

/** `$name` passes the value of a variable, cut to an integer. */
function argumentText(interpreter: Interpreter, token: ExecToken): string {
  if (token.lookup) {
    const text = textOfLookup(interpreter.scope, token.lookup);
    // MAD-X splits `name:1` into three arguments.
    return typeof text === "string" && /^[\w.$]+$/.test(text) ? text : HOLE;
  }
  if (!token.key.startsWith("$")) return token.key;
  const name = parseExpression(token.key.slice(1));
  const isUnset =
    name.kind === "name" && !interpreter.scope.variable(name.key) && interpreter.scope.valueOf(name.key) === 0;
  if (isUnset)
    interpreter.report("unset-read", token, {
      word: { ...token, start: token.start + 1, text: token.text.slice(1), key: name.key },
    });
  let value = name.kind === "name" ? interpreter.scope.valueOf(name.key) : undefined;
  if (name.kind === "attribute" && !name.owner.key.startsWith("beam")) value = interpreter.scope.evaluate(name);
  // A counter in a loop that an estimate steers is an estimate, and so is all that the macro sets.
  if (value instanceof Estimate && isTaken(interpreter.site.uncertainty)) value = value.likely;
  if (typeof value !== "number" || !(Math.abs(value) < 2 ** 31)) return HOLE;
  if (!Number.isInteger(value)) interpreter.report("truncated-argument", token, { value });
  return String(Math.trunc(value) + 0);
}

/** Whether a macro or file may be entered once more. If not, what it would do is unknown. */
export function mayEnter(
  interpreter: Interpreter,
  target: object,
  uncertainty: Unknown | undefined,
  maxDepth = MAX_NESTING,
): boolean {
  const { running, site } = interpreter;
  const depth = running.reduce((count: number, each) => count + Number(each === target), 0);
  // Under an unknown condition, recursion has no end that we could see; a few rounds show all that it sets.
  if (uncertainty && !isTaken(uncertainty) && depth >= 3) return false;
  const isTooDeep = depth >= maxDepth || running.length >= MAX_NESTING;
  if (!isTooDeep && interpreter.state.stepsSpent < LOOP_BUDGET && !interpreter.state.abandoned.includes(target))
    return true;
  if (uncertainty?.cause === "limit" && !isTooDeep && interpreter.state.stepsSpent < 1.2 * LOOP_BUDGET) return true;
  const what = isTooDeep
    ? `${Math.min(maxDepth, MAX_NESTING)} nested calls`
    : `${LOOP_BUDGET} steps in loops and macros`;
  if (interpreter.state.abandoned.length === 0)
    // Outside loops and recursion, a job that is merely long does end.
    interpreter.report("over-limit", site.statement, {
      what,
      isConverging: !isTooDeep && interpreter.loopDepth === 0 && depth === 0,
    });
  const { abandoned } = interpreter.state;
  if (!abandoned.includes(target)) interpreter.state.abandoned = [...abandoned, target];
  interpreter.runUnseenCode(new Unknown("limit", `the job exceeds the limit of ${what}`, site));
  return false;
}

/** For a command that runs macros an unknown number of times. */
export function* runRepeatedly(
  interpreter: Interpreter,
  calls: readonly { macro: Macro; values: readonly string[] }[],
  uncertainty: Unknown,
  frame: Frame,
): Steps {
  const { site } = interpreter;
  yield* untilSettled(interpreter, uncertainty, function* () {
    for (const { macro, values } of calls) {
      interpreter.enter(site);
      yield* runMacro(interpreter, macro, values, { ...frame, caller: site, uncertainty });
    }
  });
}

function* runMacro(
  interpreter: Interpreter,
  { definition, site: origin }: Macro,
  values: readonly string[],
  frame: Frame,
): Steps {
  const { site, model } = interpreter;
  interpreter.noteBlockRun(definition);
  if (!mayEnter(interpreter, definition, frame.uncertainty)) return;
  const expansion = expansionOf(definition, values);
  if (!expansion) {
    interpreter.report("over-limit", site.statement, {
      what: `${MAX_EXPANSION_LENGTH} characters in a macro's expansion`,
    });
    return interpreter.runUnseenCode(new Unknown("limit", "an expanded macro exceeds the length limit", site));
  }
  // Charged whether or not it was at hand, so that the outcome does not depend on earlier analyses.
  interpreter.state.stepsSpent += definition.parameters.length
    ? Math.floor(expansion.text.length / CHARACTERS_PER_STEP)
    : 0;
  model.append("expansions", { site, expansion, definition, values });
  for (const problem of expansion.problems) {
    interpreter.addIncident("syntax", origin.with({ step: site.step, caller: site }), problem, { problem });
  }
  interpreter.running.push(definition);
  yield* runStatements(interpreter, expansion.statements, { ...frameAt(origin, frame), level: frame.level + 1 });
  interpreter.running.pop();
}

/** For statements that are run from `frame`, but whose text is where `site` is. */
function frameAt({ source, chunk, chunkIndex }: Site, { caller, uncertainty, level }: Frame): Frame {
  return { source, chunk, chunkIndex, caller, uncertainty, level };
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
