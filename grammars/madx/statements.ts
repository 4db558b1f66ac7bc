// Gives a statement to the grammar, and explains what is wrong with it.
import type { Assignment, Command, LineDefinition, Statement, SyntaxProblem } from "./ast";
import { grammar } from "./grammar";
import { Colon, Comma, Equals, Name, Numeral, Open, Slash, Star } from "./lexer";
import { membersProblem } from "./lines";
import { afterParameters, isCompoundAssignment, LEGAL_PREFIXES, membersStart, PREFIXES } from "./lookahead";
import { asOperand, whyNoName } from "./malformedExpression";
import * as node from "./nodes";
import { HOLE } from "./placeholders";
import { problemAt, quoted, replacement, safe, withConsequence } from "./problems";
import { splitsAtHexadecimal } from "./spellings";
import type { TokenRun } from "./tokenRun";

export interface Parsed {
  statement: Statement;
  problem?: SyntaxProblem | undefined;
}

/** A statement that has no block. */
export function parseSimpleStatement(run: TokenRun): Parsed {
  if (run.type(0) === Comma && run.type(1) === Name) {
    const message = "This comma follows a `;`. MAD-X reads what comes after it as a separate statement.";
    const problem = problemAt(run.span(0), "unreadable-statement", message);
    run.tokens.shift();
    return { statement: parseSimpleStatement(run).statement, problem };
  }
  if (!startsWithName(run)) return unreadable(run, badStart(run));
  dropEarlyComma(run);
  if (run.tokens.length === 1 && run.image(0).includes(HOLE))
    return { statement: { kind: "placeholder", ...node.statement(run) } };
  const statement = grammar().reading(run).statement();
  if (statement.kind === "line") return checkedLine(run, statement, grammar().flaw);
  if (statement.kind === "assignment") return { statement, problem: assignmentProblem(run, statement) };
  return { statement, problem: statement.kind === "exec" ? execProblem(run) : commandProblem(run, statement) };
}

export function unreadable(run: TokenRun, problem: SyntaxProblem): Parsed {
  return { statement: { kind: "unreadable", ...node.statement(run), isBroken: true }, problem };
}

/** MAD-X drops a statement's first comma, so `q, : quadrupole` and `real, a = 1` work. */
function dropEarlyComma(run: TokenRun): void {
  const hasPrefix = PREFIXES.has(run.key(0));
  const comma = hasPrefix && run.type(1) !== Comma ? 2 : 1;
  const next = run.type(comma + 1);
  if (run.type(comma) === Comma && (hasPrefix || next === Colon || next === Equals)) run.tokens.splice(comma, 1);
}

function startsWithName(run: TokenRun): boolean {
  const image = run.image(0);
  return run.type(0) === Name && /^[A-Za-z\ue000]/.test(image) && !splitsAtHexadecimal(image);
}

function badStart(run: TokenRun): SyntaxProblem {
  if (run.image(0).startsWith("#")) {
    const mark = { start: run.start(0), end: run.start(0) + 1 };
    const message = "`#` does not start a comment. MAD-X skips this text together with the statement that follows it.";
    return problemAt(mark, "unreadable-statement", message, replacement("Write `!`", mark, "!"));
  }
  if (run.type(0) === Star && run.type(1) === Slash) {
    const message =
      "This `*/` has no matching `/*`, because comments cannot be nested. MAD-X skips the statement that follows it.";
    return problemAt(run.span(0, 2), "unreadable-statement", message);
  }
  const length = run.type(0) === Numeral && run.type(1) === Name && !run.followsSpace(1) ? 2 : 1;
  const cause =
    run.type(length - 1) === Name
      ? whyNoName(run.slice(0, length))
      : `A statement cannot start with ${quoted(run.image(0))}.`;
  return problemAt(run.span(0, length), "unreadable-statement", `${cause} MAD-X skips the statement.`);
}

function assignmentProblem(run: TokenRun, { prefixes, value }: Assignment): SyntaxProblem | undefined {
  if (isCompoundAssignment(run)) return compoundAssignment(run);
  const keys = prefixes.map(({ key }) => key);
  if (keys.length && !LEGAL_PREFIXES.has(keys.join(" "))) return illegalPrefix(run, keys);
  const problem = value.kind === "malformed" ? value.problem : undefined;
  if (problem?.code !== "illegal-expression" || problem.isAtArrow) return problem;
  return withConsequence(problem, "MAD-X warns and assigns nothing.");
}

function illegalPrefix(run: TokenRun, keys: string[]): SyntaxProblem {
  const kept = [keys.find((key) => key === "real" || key === "int"), keys.find((key) => key === "const")].filter(
    Boolean,
  );
  const legal = kept.join(" ");
  const cause = keys.includes("shared")
    ? "`shared` is for sequences only."
    : "The prefixes are `const`, `real`, `int`, `real const` and `int const`.";
  const span = { start: run.start(0), end: run.start(keys.length) };
  const fix = replacement(legal ? `Write \`${legal}\`` : "Remove the prefix", span, legal && `${legal} `);
  const quickFix = safe(fix, kept.length === keys.length);
  return problemAt(run.span(0, keys.length), "illegal-prefix", `${cause} MAD-X skips the statement.`, quickFix);
}

function compoundAssignment(run: TokenRun): SyntaxProblem {
  const [name, operator, end] = [run.image(0), run.image(1), run.tokens.length];
  const fix = replacement(
    "Write the full assignment",
    run.span(1, end),
    `= ${name} ${operator} ${asOperand(run, 3, end)}`,
  );
  // In Fortran `/=` is a comparison, and in C `^=` is no power.
  const quickFix = end > 3 ? safe(fix, operator !== "/" && operator !== "^") : undefined;
  const message = `There is no \`${operator}=\`. MAD-X skips the statement.`;
  return problemAt(run.span(1, 3), "illegal-expression", message, quickFix);
}

function execProblem(run: TokenRun): SyntaxProblem | undefined {
  const open = run.type(1) === Comma ? 3 : 2;
  if (run.type(open) !== Open || run.closing(open) >= 0) return undefined;
  return problemAt(run.span(open), "unreadable-statement", "This parenthesis is never closed. MAD-X loses arguments.");
}

function checkedLine(run: TokenRun, statement: LineDefinition, flaw: number): Parsed {
  const problem = membersProblem(run, membersStart(run), flaw);
  statement.isBroken = problem !== undefined && !problem.silent;
  if (run.tokens.some(({ tokenType }) => tokenType === Equals))
    return { statement, problem: statement.isBroken && run.text.includes(HOLE) ? undefined : problem };
  const message = "`=` is missing after `line`. MAD-X skips the line.";
  return { statement, problem: problemAt(run.span(afterParameters(run) + 1), "illegal-line", message) };
}

function commandProblem(run: TokenRun, { head, shared }: Command): SyntaxProblem | undefined {
  if (!head.key) {
    const message = "A class or command is missing after the colon. MAD-X stops.";
    return problemAt(run.span(shared ? 2 : 1), "unreadable-statement", message);
  }
  // MAD-X spots lines and macros by what follows the first colon in the first 100 characters, quotes or not.
  const [all, before = "", word = ""] = /^([^:;]{0,94}:\s*)(line|macro)/i.exec(run.text) ?? [];
  if (!all) return undefined;
  const message = `MAD-X reads a statement as the definition of a ${word.toLowerCase()} when ${quoted(word)} follows its first colon, so it does not run this one.`;
  return problemAt(run.characters(before.length, all.length), "mistaken-for-line", message);
}
