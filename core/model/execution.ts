// The order of execution: files, blocks, loops and macros.
import type { Condition, Control, Statement } from "../../grammars/madx/ast";
import { runsAtItsEnd } from "../../grammars/madx/script";
import type { SourceFile } from "../project/sourceFile";
import { compare } from "./arithmetic";
import { assign } from "./assignments";
import { runCommand } from "./commands/dispatch";
import { illegalValue, inspect } from "./expressions";
import { LOOP_BUDGET } from "./limits";
import type { Frame, Machine, Steps } from "./machine";
import { defineMacro, runExec } from "./macros";
import { Scope } from "./scope";
import type { Site } from "./site";
import { knownOr, Unknown } from "./value";

const STEPS_BETWEEN_PAUSES = 256;
const MAX_DOUBTFUL_PASSES = 12;

export function* runFile(machine: Machine, file: SourceFile, caller: Site | undefined, level: number): Steps {
  const { chunks, starts, droppedFrom } = file.script;
  const use = machine.model.files.get(file.path) ?? { file, readUpTo: 0 };
  machine.model.files.set(file.path, use);
  const frame: Frame = { file, base: 0, caller, doubt: caller?.doubt, level };
  const mistake = (reason: string): Unknown => new Unknown("mistake", reason, machine.site);
  if (file.format.encoding.startsWith("utf16")) frame.doubt ??= mistake("MAD-X cannot read a file in UTF-16");
  let spoiltByMark = file.format.byteOrderMark;
  let index = 0;
  for (; index < chunks.length && !machine.stopped; index++) {
    const chunk = chunks[index]!;
    // RETURN takes effect when MAD-X next looks for a line.
    if (machine.returning && (index === 0 || !chunks[index - 1]!.lastCharacter || runsAtItsEnd(chunks[index - 1]!))) {
      const { doubt } = machine.returning;
      if (!doubt || doubt === caller?.doubt) break;
      frame.doubt ??= doubt;
      machine.returning = undefined;
    }
    if (index === droppedFrom) frame.doubt ??= mistake("MAD-X drops the end of the file, where it is set");
    frame.base = starts[index]!;
    for (const statement of chunk.statements) {
      const steps = execute(
        machine,
        statement,
        spoiltByMark ? { ...frame, doubt: mistake("a byte-order mark spoils the statement that sets it") } : frame,
      );
      spoiltByMark = false;
      if (steps) yield* steps;
      if (machine.stopped) break;
    }
    if (chunk.hidesCode && machine.site)
      machine.loseTrack(mistake("a comment that does not close may hide its definition"));
    if (index % STEPS_BETWEEN_PAUSES === 0) yield;
  }
  machine.returning = undefined;
  use.readUpTo = Math.max(use.readUpTo, starts[index] ?? file.text.length);
}

export function* runStatements(machine: Machine, statements: readonly Statement[], frame: Frame): Steps {
  for (const statement of statements) {
    if (machine.stopped) return;
    const steps = execute(machine, statement, frame);
    if (steps) yield* steps;
    if (++machine.spent % STEPS_BETWEEN_PAUSES === 0) yield;
  }
}

/** Executes one statement. One that runs others returns the steps that do so. */
export function execute(machine: Machine, statement: Statement, frame: Frame): Steps | void {
  const { trace } = machine.model;
  const site: Site = {
    file: frame.file,
    base: frame.base,
    statement,
    step: trace.length,
    caller: frame.caller,
    doubt: frame.doubt,
  };
  if (statement.spoiled)
    site.doubt ??= new Unknown("mistake", "MAD-X does not execute the statement that sets it as it is written", site);
  trace.push(site);
  machine.enter(site);
  if (statement.joins) noteJoinedWords(machine, statement);
  switch (statement.kind) {
    case "assignment":
      return assign(machine, statement);
    case "command":
      return runCommand(machine, statement, frame);
    case "exec":
      return runExec(machine, statement, frame);
    case "macro":
      return defineMacro(machine, statement);
    case "line": {
      const { text: name, key } = statement.name;
      machine.model.lines.set(
        name,
        { name, key, step: site.step, previous: machine.model.lines.getByKey(key), site, definition: statement },
        key,
      );
      return;
    }
    case "placeholder":
      return machine.goBlind(
        new Unknown("placeholder", "a template placeholder stands for statements that may set it", site),
      );
    case "unreadable":
      return statement.end - statement.start <= 1 ? machine.loseTrack(illegalValue(machine)) : undefined;
    case "while":
      return runLoop(machine, statement, frame);
    default:
      return runBranch(machine, statement, frame);
  }
}

function noteJoinedWords(machine: Machine, statement: Statement): void {
  for (const join of statement.joins ?? []) {
    const before = /[\w.]+$/.exec(join.before.slice(-60))?.[0];
    const after = /^[\w.]+/.exec(join.after)?.[0];
    const inString =
      statement.kind === "command" &&
      statement.arguments.some(
        ({ value }) => value?.kind === "string" && value.start < join.start && join.end < value.end,
      );
    if (before && after && !inString && !/^else$/i.test(before))
      machine.report("joined-words", join, { word: before + after });
  }
}

function truthOf(machine: Machine, { terms, joiner, legal }: Condition): boolean | Unknown {
  const { scope, site } = machine;
  if (!legal || site.statement.spoiled)
    return new Unknown("mistake", "it is set under a condition that MAD-X cannot read", site);
  let doubt: Unknown | undefined;
  for (const term of terms) {
    if (term.kind !== "comparison" || !inspect(machine, term, true)) return illegalValue(machine);
    const [left, right] = [scope.evaluate(term.left), scope.evaluate(term.right)];
    if (typeof left === "number" && typeof right === "number") {
      if (compare(term.operator, left, right) === (joiner === "||")) return joiner === "||";
    } else {
      const { reason } = (left instanceof Unknown ? left : right) as Unknown;
      doubt = new Unknown(
        "condition",
        reason.startsWith("it is set under") ? reason : `it is set under a condition that is unknown, as ${reason}`,
        site,
      );
    }
  }
  return doubt ?? joiner !== "||";
}

function runBranch(machine: Machine, statement: Control, frame: Frame): Steps | void {
  const { branches, site } = machine;
  machine.blocksMet.set(statement, site);
  if (statement.kind === "if") branches[frame.level] = { taken: false, doubt: undefined };
  const chain = branches[frame.level];
  if (!chain) {
    if (!machine.scope.incomplete) return machine.report("outside-block", statement.keyword, { opener: "if" });
    return enterBlock(machine, statement, frame, machine.scope.incomplete);
  }
  if (chain.taken) return;
  const truth = statement.condition
    ? truthOf(machine, statement.condition)
    : statement.kind === "else" || illegalValue(machine);
  if (truth === false) return;
  if (truth === true) chain.taken = true;
  else chain.doubt ??= truth;
  if (statement.kind === "else" && !chain.doubt) branches[frame.level] = undefined;
  return enterBlock(machine, statement, frame, chain.doubt ?? site.doubt);
}

function enterBlock(machine: Machine, statement: Control, frame: Frame, doubt: Unknown | undefined): Steps {
  machine.entered.add(statement);
  return runStatements(machine, statement.body.statements, {
    ...frame,
    doubt: frame.doubt ?? doubt,
    level: frame.level + 1,
  });
}

function* runLoop(machine: Machine, statement: Control, frame: Frame): Steps {
  const { site } = machine;
  machine.blocksMet.set(statement, site);
  machine.loopDepth++;
  for (let pass = 0; !machine.stopped; pass++) {
    // The condition is read anew on each pass, as of the latest step.
    machine.enter(pass ? { ...site, step: machine.now + 1 } : site);
    let truth = truthOf(machine, statement.condition!);
    if (truth === false) break;
    if (truth === true && ++machine.spent > LOOP_BUDGET) {
      machine.report("over-limit", statement.keyword, {
        what: `${LOOP_BUDGET} steps in loops and macros`,
        isConverging: gapAt(machine, statement, Infinity) < gapAt(machine, statement, site.step),
      });
      truth = new Unknown("limit", "it is set in a loop that runs past the limit of steps", site);
    }
    const doubt = truth === true ? site.doubt : truth;
    if (!doubt) yield* enterBlock(machine, statement, frame, undefined);
    else {
      yield* untilSettled(machine, doubt, () => enterBlock(machine, statement, frame, doubt));
      break;
    }
  }
  machine.loopDepth--;
}

/** How far the sides of a loop's first comparison are apart. */
function gapAt({ model }: Machine, { condition }: Control, step: number): number {
  const [term] = condition?.terms ?? [];
  const scope = new Scope(model, step);
  return term?.kind === "comparison"
    ? Math.abs(knownOr(scope.evaluate(term.left), NaN) - knownOr(scope.evaluate(term.right), NaN))
    : NaN;
}

/** Repeats work that runs an unknown number of times, until it makes nothing more unknown. */
export function* untilSettled(machine: Machine, doubt: Unknown, pass: () => Steps): Steps {
  for (let count = 0; count < MAX_DOUBTFUL_PASSES && machine.spent < 1.2 * LOOP_BUDGET; count++) {
    const { lost } = machine;
    yield* pass();
    if (machine.lost === lost) return;
  }
  machine.goBlind(doubt);
}
