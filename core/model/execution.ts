// The order of execution: files, blocks, loops and macros.
import { runsAtItsEnd, type Condition, type Control, type Statement } from "../../grammars/madx";
import type { SourceFile } from "../project";
import { Assumption, isTaken, within } from "./answers/assumption";
import { compare } from "./arithmetic";
import { assign } from "./assignments";
import { runCommand } from "./commands/dispatch";
import { illegalValue, inspect } from "./expressions";
import { LOOP_BUDGET } from "./limits";
import type { Frame, Interpreter, Steps } from "./interpreter";
import { defineMacro, runExec } from "./macros";
import { FileUse } from "./model";
import type { FileStatement } from "./reuse";
import { Scope } from "./scope";
import type { Site } from "./site";
import { calculate, Estimate, knownOr, Unknown } from "./value";

const STEPS_BETWEEN_PAUSES = 256;
const CHUNKS_BETWEEN_PAUSES = 2048;
const MAX_UNCERTAIN_PASSES = 12;

export function* runFile(interpreter: Interpreter, file: SourceFile, caller: Site | undefined, level: number): Steps {
  const { model, state, reuse } = interpreter;
  const use = model.files.get(file.path) ?? new FileUse(reuse.sourceOf(file));
  model.files.set(file.path, use);
  const { chunks, starts, droppedFrom } = use.file.executed;
  const { source } = use;
  const frame: Frame = { source, chunk: chunks[0]!, chunkIndex: 0, caller, uncertainty: caller?.uncertainty, level };
  const mistake = (reason: string): Unknown => new Unknown("mistake", reason, interpreter.site);
  if (file.format.encoding.startsWith("utf16")) frame.uncertainty ??= mistake("MAD-X cannot read a file in UTF-16");
  let followsByteOrderMark = file.format.byteOrderMark;
  let index = 0;
  for (; index < chunks.length && !interpreter.hasEnded; index++) {
    const chunk = chunks[index]!;
    // RETURN takes effect when MAD-X next looks for a line.
    if (state.returning && (index === 0 || !chunks[index - 1]!.lastCharacter || runsAtItsEnd(chunks[index - 1]!))) {
      const { uncertainty } = state.returning;
      if (!uncertainty || uncertainty === caller?.uncertainty) break;
      frame.uncertainty = within(
        frame.uncertainty,
        uncertainty instanceof Assumption ? uncertainty.opposite : uncertainty,
      );
      state.returning = undefined;
    }
    if (index === droppedFrom) frame.uncertainty ??= mistake("MAD-X drops the end of the file, where it is set");
    if (!frame.uncertainty && !followsByteOrderMark && !state.returning) {
      const end = reuse.replayChunks(chunks, index, Math.min(droppedFrom, index + CHUNKS_BETWEEN_PAUSES), caller);
      if (end > index) {
        interpreter.site = model.fileStatements.at(-1)!.site;
        if (end - index === CHUNKS_BETWEEN_PAUSES) yield;
        index = end - 1;
        continue;
      }
    }
    frame.chunk = chunk;
    frame.chunkIndex = index;
    for (const statement of chunk.statements) {
      const from = followsByteOrderMark
        ? { ...frame, uncertainty: mistake("a byte-order mark breaks the statement that sets it") }
        : frame;
      followsByteOrderMark = false;
      const old = reuse.find(statement, from);
      if (old && reuse.replay(old)) interpreter.site = old.site;
      else {
        const site = reuse.siteInFile(statement, from, old);
        const { step } = site;
        const entry: FileStatement = { site, step, caller, lastStep: step, record: undefined, wholeChunk: undefined };
        if (reuse.isRecording) model.fileStatements.push(entry);
        interpreter.startStatementOfFile();
        const steps = execute(interpreter, statement, from, site);
        if (steps) yield* steps;
        const record = model.store.finishRecord();
        if (!from.uncertainty && (state.stopped || !interpreter.hasEnded)) entry.record = record;
        entry.lastStep = model.lastStep;
        if (chunk.statements.length === 1 && !chunk.hidesCode && !state.stopped && !state.returning)
          entry.wholeChunk = chunk;
      }
      if (interpreter.hasEnded) break;
    }
    if (chunk.hidesCode && interpreter.site)
      interpreter.markIncomplete(mistake("an unclosed comment may hide its definition"));
    if (index % STEPS_BETWEEN_PAUSES === 0) yield;
  }
  state.returning = undefined;
  use.readUpTo = Math.max(use.readUpTo, starts[index] ?? file.text.length);
}

export function* runStatements(interpreter: Interpreter, statements: readonly Statement[], frame: Frame): Steps {
  for (const statement of statements) {
    if (interpreter.hasEnded) return;
    const steps = execute(interpreter, statement, frame);
    if (steps) yield* steps;
    if (++interpreter.state.stepsSpent % STEPS_BETWEEN_PAUSES === 0) yield;
  }
}

/** Executes one statement. One that runs others returns the steps that do so. */
export function execute(
  interpreter: Interpreter,
  statement: Statement,
  frame: Frame,
  site = interpreter.reuse.siteInBlock(statement, frame),
): Steps | void {
  interpreter.model.lastStep = site.step;
  if (statement.isBroken)
    site.uncertainty ??= new Unknown(
      "mistake",
      "MAD-X does not execute the statement that sets it as it is written",
      site,
    );
  interpreter.model.append("trace", site);
  interpreter.enter(site);
  if (statement.joins) noteJoinedWords(interpreter, statement);
  switch (statement.kind) {
    case "assignment":
      return assign(interpreter, statement);
    case "command":
      return runCommand(interpreter, statement, frame);
    case "exec":
      return runExec(interpreter, statement, frame);
    case "macro":
      return defineMacro(interpreter, statement);
    case "line": {
      const { text: name, key } = statement.name;
      interpreter.model.lines.set(key, {
        name,
        key,
        step: site.step,
        previous: interpreter.model.lines.getByKey(key),
        site,
        definition: statement,
      });
      return;
    }
    case "placeholder":
      return interpreter.runUnseenCode(
        new Unknown("placeholder", "a template placeholder stands for statements that may set it", site),
      );
    case "unreadable":
      return statement.end - statement.start <= 1 ? interpreter.markIncomplete(illegalValue(interpreter)) : undefined;
    case "while":
      return runLoop(interpreter, statement, frame);
    default:
      return runBranch(interpreter, statement, frame);
  }
}

function noteJoinedWords(interpreter: Interpreter, statement: Statement): void {
  for (const join of statement.joins ?? []) {
    const before = /[\w.]+$/.exec(join.before.slice(-60))?.[0];
    const after = /^[\w.]+/.exec(join.after)?.[0];
    const inString =
      statement.kind === "command" &&
      statement.arguments.some(
        ({ value }) => value?.kind === "string" && value.start < join.start && join.end < value.end,
      );
    if (before && after && !inString && !/^else$/i.test(before))
      interpreter.report("joined-words", join, { word: before + after });
  }
}

function truthOf(interpreter: Interpreter, { terms, joiner, legal }: Condition): boolean | Unknown {
  const { scope, site } = interpreter;
  if (!legal || site.statement.isBroken)
    return new Unknown("mistake", "it is set under a condition that MAD-X cannot read", site);
  let uncertainty: Unknown | undefined;
  let assumption: Assumption | undefined;
  // One term of this truth settles the whole condition.
  const settling = joiner === "||";
  for (const term of terms) {
    if (term.kind !== "comparison" || !inspect(interpreter, term, true)) return illegalValue(interpreter);
    const truth = calculate(
      (a, b) => Number(compare(term.operator, a, b)),
      scope.evaluate(term.left),
      scope.evaluate(term.right),
    );
    if (truth === Number(settling)) return settling;
    if (typeof truth === "number") continue;
    const grade = truth instanceof Estimate ? "not exact" : "unknown";
    const reason =
      truth.cause === "condition"
        ? truth.reason
        : `it is set under a condition that is ${grade}, because ${truth.reason}`;
    if (!(truth instanceof Estimate)) uncertainty = new Unknown("condition", reason, site);
    else if (assumption?.isTaken !== settling)
      assumption = new Assumption({ grade: truth.grade, cause: "condition", reason, site }, truth.likely === 1);
  }
  return uncertainty ?? assumption ?? !settling;
}

function runBranch(interpreter: Interpreter, statement: Control, frame: Frame): Steps | void {
  const { branches } = interpreter.state;
  const level = String(frame.level);
  interpreter.noteBlockMet();
  const earlier = statement.kind === "if" ? false : branches.get(level);
  if (earlier === undefined) {
    if (!interpreter.scope.incomplete) return interpreter.report("outside-block", statement.keyword, { opener: "if" });
    return enterBlock(interpreter, statement, frame, interpreter.scope.incomplete);
  }
  if (earlier === true) return;
  const truth = statement.condition
    ? truthOf(interpreter, statement.condition)
    : statement.kind === "else" || illegalValue(interpreter);
  const uncertainty = uncertaintyOfBranch(earlier, truth);
  if (statement.kind === "else" && !uncertainty) branches.delete(level);
  else branches.set(level, truth === true || (isTaken(earlier) ? earlier : (uncertainty ?? false)));
  if (truth !== false) return enterBlock(interpreter, statement, frame, uncertainty ?? interpreter.site.uncertainty);
}

/** `earlier` says whether an earlier branch of the same IF has run. */
function uncertaintyOfBranch(earlier: false | Unknown, truth: boolean | Unknown): Unknown | undefined {
  if (!earlier) return truth instanceof Unknown ? truth : undefined;
  if (!(earlier instanceof Assumption)) return earlier;
  if (earlier.isTaken || truth === true) return earlier.opposite;
  return truth || earlier;
}

function enterBlock(
  interpreter: Interpreter,
  statement: Control,
  frame: Frame,
  uncertainty: Unknown | undefined,
): Steps {
  interpreter.noteBlockRun(statement);
  return runStatements(interpreter, statement.body.statements, {
    ...frame,
    uncertainty: within(frame.uncertainty, uncertainty),
    level: frame.level + 1,
  });
}

function* runLoop(interpreter: Interpreter, statement: Control, frame: Frame): Steps {
  const { site } = interpreter;
  interpreter.noteBlockMet();
  interpreter.loopDepth++;
  for (let pass = 0; !interpreter.hasEnded; pass++) {
    // The condition is read anew on each pass, as of the latest step.
    interpreter.enter(pass ? site.with({ step: interpreter.now + 1 }) : site);
    let truth = truthOf(interpreter, statement.condition!);
    if (truth === false) break;
    if (truth === true && ++interpreter.state.stepsSpent > LOOP_BUDGET) {
      // Once the budget is spent, every later loop meets the limit, through no fault of its own.
      if (interpreter.state.abandoned.length === 0) {
        interpreter.report("over-limit", statement.keyword, {
          what: `${LOOP_BUDGET} steps in loops and macros`,
          isConverging: gapAt(interpreter, statement, Infinity) < gapAt(interpreter, statement, site.step),
        });
        interpreter.state.abandoned = [statement];
      }
      truth = new Unknown("limit", "it is set in a loop that exceeds the step limit", site);
    }
    if (isTaken(truth) && ++interpreter.state.stepsSpent > LOOP_BUDGET / 10)
      truth = new Unknown("limit", "it is set in a loop that does not end with the values that we have", site);
    const uncertainty = within(site.uncertainty, truth === true ? undefined : truth);
    if (!uncertainty || isTaken(uncertainty)) yield* enterBlock(interpreter, statement, frame, uncertainty);
    else {
      yield* untilSettled(interpreter, uncertainty, () => enterBlock(interpreter, statement, frame, uncertainty));
      break;
    }
  }
  interpreter.loopDepth--;
}

/** How far the sides of a loop's first comparison are apart. */
function gapAt({ model }: Interpreter, { condition }: Control, step: number): number {
  const [term] = condition?.terms ?? [];
  const scope = new Scope(model, step);
  return term?.kind === "comparison"
    ? Math.abs(knownOr(scope.evaluate(term.left), NaN) - knownOr(scope.evaluate(term.right), NaN))
    : NaN;
}

/** Repeats work that runs an unknown number of times, until it makes nothing more unknown. */
export function* untilSettled(interpreter: Interpreter, uncertainty: Unknown, pass: () => Steps): Steps {
  for (let count = 0; count < MAX_UNCERTAIN_PASSES && interpreter.state.stepsSpent < 1.2 * LOOP_BUDGET; count++) {
    const before = interpreter.madeUnknown;
    yield* pass();
    if (interpreter.madeUnknown === before) return;
  }
  interpreter.runUnseenCode(uncertainty);
}
