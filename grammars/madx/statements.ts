// Tells the kinds of statement apart by their first tokens, as MAD-X does.
import { argumentsIn } from "./arguments";
import type { Assignment, Command, SyntaxProblem, Statement, Word } from "./ast";
import { execArgumentsIn } from "./execArguments";
import { Close, Colon, Comma, Equals, isArithmetic, Name, Numeral, Open, Slash, Star } from "./lexer";
import { lineMembersIn } from "./lines";
import { whyNoName } from "./malformedExpression";
import { expressionIn } from "./parser";
import { HOLE } from "./placeholders";
import { problemAt, quoted, replacement, safe, withConsequence } from "./problems";
import { splitsAtHexadecimal } from "./spellings";
import type { TokenRun } from "./tokenRun";

export interface Parsed {
  statement: Statement;
  problem?: SyntaxProblem | undefined;
}

export const NO_PREFIXES: readonly Word[] = [];
export const PREFIXES = new Set(["const", "real", "int", "shared"]);
export const LEGAL_PREFIXES = new Set(["const", "real", "int", "real const", "int const"]);

/** A statement that has no block. */
export function parseSimpleStatement(run: TokenRun): Parsed {
  if (run.type(0) === Comma && run.type(1) === Name) return afterStrayComma(run);
  if (!startsWithName(run)) return unreadable(run, badStart(run));
  dropEarlyComma(run);
  let target = 0;
  while (PREFIXES.has(run.key(target)) && run.type(target + 1) === Name) target++;
  const deferred = run.type(target + 1) === Colon;
  if (run.type(target + (deferred ? 2 : 1)) === Equals) return assignment(run, target, deferred);
  if (isArithmetic(run.type(1)) && run.type(2) === Equals) return compoundAssignment(run);
  if (run.key(0) === "exec" && run.type(1) !== Colon) return exec(run);
  const colon = run.type(1) === Open ? run.closing(1) + 1 : 1;
  if (run.type(colon) === Colon && run.key(colon + 1) === "line") return line(run, colon);
  if (run.tokens.length === 1 && run.image(0).includes(HOLE)) return { statement: opaque(run, "placeholder") };
  return command(run);
}

/** MAD-X drops a statement's first comma, so `q, : quadrupole` and `real, a = 1` are sound. */
function dropEarlyComma(run: TokenRun): void {
  const comma = run.type(1) === Comma ? 1 : run.type(2) === Comma && PREFIXES.has(run.key(0)) ? 2 : 0;
  const next = run.type(comma + 1);
  if (comma && (next === Colon || next === Equals || PREFIXES.has(run.key(0)))) run.tokens.splice(comma, 1);
}

function afterStrayComma(run: TokenRun): Parsed {
  const problem = problemAt(
    run.span(0),
    "unreadable-statement",
    "This comma follows a `;`. MAD-X takes what comes after it for a statement of its own.",
  );
  run.tokens.shift();
  return { statement: parseSimpleStatement(run).statement, problem };
}

function startsWithName(run: TokenRun): boolean {
  const image = run.image(0);
  if (run.type(0) !== Name || image[0] === "_") return false;
  return run.isSoundName(0) || (/^[A-Za-z\ue000]/.test(image) && !splitsAtHexadecimal(image));
}

function opaque(run: TokenRun, kind: "placeholder" | "unreadable"): Statement {
  return { kind, ...run.span(0, run.tokens.length), isBroken: kind === "unreadable", joins: undefined };
}

export function unreadable(run: TokenRun, problem: SyntaxProblem): Parsed {
  return { statement: opaque(run, "unreadable"), problem };
}

function badStart(run: TokenRun): SyntaxProblem {
  const first = run.span(0);
  if (run.image(0).startsWith("#")) {
    const mark = { start: first.start, end: first.start + 1 };
    const message = "`#` starts no comment. MAD-X skips this text together with the statement that follows it.";
    return problemAt(mark, "unreadable-statement", message, replacement("Write `!`", mark, "!"));
  }
  if (run.type(0) === Star && run.type(1) === Slash) {
    const message = "This `*/` closes nothing, since comments do not nest. MAD-X skips the statement that follows it.";
    return problemAt(run.span(0, 2), "unreadable-statement", message);
  }
  const length = run.type(0) === Numeral && run.type(1) === Name && !run.followsBlank(1) ? 2 : 1;
  const cause =
    run.type(length - 1) === Name
      ? whyNoName(run.slice(0, length))
      : `A statement cannot start with ${quoted(run.image(0))}.`;
  return problemAt(run.span(0, length), "unreadable-statement", `${cause} MAD-X skips the statement.`);
}

function assignment(run: TokenRun, target: number, deferred: boolean): Parsed {
  const from = target + (deferred ? 3 : 2);
  const value = expressionIn(run, from, run.tokens.length);
  const prefixes = target ? Array.from({ length: target }, (_, index) => run.word(index)) : NO_PREFIXES;
  const statement: Assignment = {
    kind: "assignment",
    start: run.start(0),
    end: run.end(run.tokens.length - 1),
    isBroken: false,
    joins: undefined,
    prefixes,
    target: run.name(target),
    deferred,
    operator: run.span(target + 1, from),
    value,
    text: run.slice(from, run.tokens.length),
  };
  const keys = target ? prefixes.map((prefix) => prefix.key) : undefined;
  if (keys && !LEGAL_PREFIXES.has(keys.join(" "))) return { statement, problem: illegalPrefix(run, keys) };
  const problem = value.kind === "malformed" ? value.problem : undefined;
  if (problem?.code !== "illegal-expression" || problem.isAtArrow) return { statement, problem };
  return { statement, problem: withConsequence(problem, "MAD-X warns and assigns nothing.") };
}

function illegalPrefix(run: TokenRun, keys: string[]): SyntaxProblem {
  const span = { start: run.start(0), end: run.start(keys.length) };
  const legal = [keys.find((key) => key === "real" || key === "int"), keys.find((key) => key === "const")]
    .filter(Boolean)
    .join(" ");
  const cause = keys.includes("shared")
    ? "`shared` is for sequences only."
    : "The prefixes are `const`, `real`, `int`, `real const` and `int const`.";
  const quickFix = replacement(legal ? `Write \`${legal}\`` : "Remove the prefix", span, legal && `${legal} `);
  return problemAt(
    run.span(0, keys.length),
    "illegal-prefix",
    `${cause} MAD-X skips the statement.`,
    safe(quickFix, legal.split(" ").length === keys.length && legal !== ""),
  );
}

function compoundAssignment(run: TokenRun): Parsed {
  const { statement } = assignment(run, 0, true);
  const [name, operator, value] = [run.image(0), run.image(1), run.slice(3, run.tokens.length)];
  const bracketed = run.tokens.length > 4 ? `(${value})` : value;
  const quickFix = value
    ? safe(
        replacement("Write it out", run.span(1, run.tokens.length), `= ${name} ${operator} ${bracketed}`),
        operator !== "/" && operator !== "^",
      )
    : undefined;
  const problem = problemAt(
    run.span(1, 3),
    "illegal-expression",
    `There is no \`${operator}=\`. MAD-X skips the statement.`,
    quickFix,
  );
  return { statement, problem };
}

function exec(run: TokenRun): Parsed {
  const macro = run.type(1) === Comma ? 2 : 1;
  const statement: Statement = {
    kind: "exec",
    ...run.span(0, run.tokens.length),
    isBroken: false,
    joins: undefined,
    keyword: run.word(0),
    macro: run.word(macro),
    arguments: execArgumentsIn(run, macro + 1),
  };
  if (run.type(macro + 1) !== Open || run.closing(macro + 1) >= 0) return { statement };
  return {
    statement,
    problem: problemAt(
      run.span(macro + 1),
      "unreadable-statement",
      "This bracket is never closed. MAD-X loses arguments.",
    ),
  };
}

/** The names between the brackets that follow a macro's or line's name. */
export function parametersBefore(run: TokenRun, colon: number): Word[] {
  const parameters: Word[] = [];
  for (let index = 2; index < colon; index++) {
    if (run.type(index) !== Comma && run.type(index) !== Close) parameters.push(run.word(index));
  }
  return parameters;
}

function line(run: TokenRun, colon: number): Parsed {
  const equals = run.tokens.findIndex((token) => token.tokenType === Equals);
  const { members, sound, problem } = lineMembersIn(run, Math.max(equals + 1, colon + 2));
  const statement: Statement = {
    kind: "line",
    ...run.span(0, run.tokens.length),
    isBroken: !sound,
    joins: undefined,
    name: run.word(0),
    parameters: parametersBefore(run, colon),
    keyword: run.word(colon + 1),
    members,
  };
  if (equals >= 0) return { statement, problem };
  return {
    statement,
    problem: problemAt(run.span(colon + 1), "illegal-line", "`=` is missing after `line`. MAD-X skips the line."),
  };
}

function command(run: TokenRun): Parsed {
  const labelAt = run.key(0) === "shared" && run.type(2) === Colon ? 1 : 0;
  const labelled = run.type(labelAt + 1) === Colon;
  const head = labelled ? labelAt + 2 : 0;
  const hasHead = run.type(head) === Name;
  const statement: Command = {
    kind: "command",
    start: run.start(0),
    end: run.end(run.tokens.length - 1),
    isBroken: false,
    joins: undefined,
    shared: labelAt ? run.word(0) : undefined,
    label: labelled ? run.word(labelAt) : undefined,
    head: hasHead ? run.word(head) : { start: run.end(head - 1), end: run.end(head - 1), text: "", key: "" },
    arguments: argumentsIn(run, hasHead ? head + 1 : head, run.tokens.length),
    plain: undefined,
  };
  if (hasHead) return { statement, problem: mistakenForLine(run) };
  return {
    statement,
    problem: problemAt(
      run.span(head - 1),
      "unreadable-statement",
      "A class or command is missing after the colon. MAD-X stops.",
    ),
  };
}

/** MAD-X spots lines and macros by what follows the first colon in the first 100 characters, quotes or not. */
function mistakenForLine(run: TokenRun): SyntaxProblem | undefined {
  const match = /^([^:;]{0,94}:\s*)(line|macro)/i.exec(run.text);
  if (!match) return undefined;
  const [all, before = "", word = ""] = match;
  const message = `MAD-X takes a statement for the definition of a ${word.toLowerCase()} when ${quoted(word)} follows its first colon, so it does not run this one.`;
  return problemAt(run.characters(before.length, all.length), "mistaken-for-line", message);
}
