// Decides whether MAD-X understands a condition, and explains what it does with one that it does not.
import type { Condition, QuickFix, Span, SyntaxProblem, Word } from "./ast";
import { Close, isRelation, Open } from "./lexer";
import type { ReadCondition, Term } from "./nodes";
import { HOLE } from "./placeholders";
import { insertion, problemAt, quoted, replacement, safe, withConsequence } from "./problems";
import type { TokenRun } from "./tokenRun";

const COMPARISONS = new Set(["==", "<>", "<", ">", "<=", ">="]);
/** What people write for an operator, from other languages. */
const MEANT = new Map(Object.entries({ "=": "==", "=<": "<=", "=>": ">=", "><": "<>", "===": "==" }));
const JOINERS = new Map(Object.entries({ "&": "&&", and: "&&", "|": "||", or: "||" } as const));
const IS_FALSE = "MAD-X treats the condition as false.";

export function judgeCondition(
  run: TokenRun,
  keyword: Word,
  { open, close, terms }: ReadCondition,
): { condition: Condition; problem: SyntaxProblem | undefined } {
  const joiner = terms.length > 1 ? JOINERS.get(run.image(terms[0]!.to)) : undefined;
  const problems = [
    joinerProblem(run, terms, joiner),
    ...terms.map((_, index) => termProblem(run, terms, index, joiner)),
  ].filter((problem) => problem !== undefined);
  const isTemplate = run.slice(open + 1, close).includes(HOLE);
  const condition: Condition = {
    ...run.span(open, close + 1),
    terms: terms.map(({ value }) => value),
    joiner,
    legal: problems.length === 0 || (problems.every(({ reading }) => reading) && !isTemplate),
  };
  let problem = isTemplate ? undefined : (bangEquals(run, open + 1, close) ?? problems[0]);
  if (run.type(open) !== Open)
    problem = illegal(
      keyword,
      "The condition must be in parentheses. MAD-X skips part of this text and runs the rest.",
    );
  else if (run.type(close) !== Close)
    problem = illegal(run.span(open), "This parenthesis is never closed. MAD-X cannot read the condition.");
  return { condition, problem };
}

function illegal(span: Span, message: string, quickFix?: QuickFix): SyntaxProblem {
  return problemAt(span, "illegal-condition", message, quickFix);
}

function write(span: Span, operator: string): QuickFix {
  return safe(replacement(`Write \`${operator}\``, span, operator));
}

function joinerProblem(
  run: TokenRun,
  [first, second, third]: Term[],
  joiner: Condition["joiner"],
): SyntaxProblem | undefined {
  if (!first || !second || !joiner) return undefined;
  const span = run.span(first.to);
  if (run.image(first.to + 1) !== run.image(first.to))
    return illegal(
      span,
      `Join comparisons with \`${joiner}\`. ${IS_FALSE}`,
      safe(write(span, joiner), second.from === first.to + 1),
    );
  const result = joiner === "&&" ? "MAD-X treats this one as always false." : "MAD-X tests only the first.";
  return (
    third && illegal(run.span(second.to, second.to + 2), `A condition can have at most two comparisons. ${result}`)
  );
}

function termProblem(
  run: TokenRun,
  terms: Term[],
  index: number,
  joiner: Condition["joiner"],
): SyntaxProblem | undefined {
  const term = terms[index]!;
  // One fix removes the parentheses of both comparisons.
  const wrapped = term.isInParentheses ? terms.slice(index, 2).filter((each) => each.isInParentheses) : [];
  const problem = term.isInParentheses ? inParentheses(run, term, wrapped) : comparisonProblem(run, term);
  if (!problem || problem.silent) return problem;
  let consequence = IS_FALSE;
  if (index > 0) consequence = "MAD-X treats this part as false.";
  else if (joiner === "||") consequence = "MAD-X treats the condition as always true.";
  else if (joiner && wrapped.length < 2) consequence = "MAD-X leaves this part out of the test.";
  return withConsequence({ ...problem, code: "illegal-condition" }, consequence);
}

function inParentheses(run: TokenRun, term: Term, wrapped: Term[]): SyntaxProblem {
  const edits = wrapped.flatMap(({ from, to }) => [from, to - 1]).map((index) => ({ ...run.span(index), text: "" }));
  const quickFix = safe({ title: "Remove the parentheses", edits });
  return illegal(
    run.span(term.from, term.to),
    "A comparison inside a condition cannot have its own parentheses.",
    quickFix,
  );
}

function comparisonProblem(run: TokenRun, { from, to, value }: Term): SyntaxProblem | undefined {
  if (value.kind !== "comparison") {
    const quickFix = value.kind === "malformed" ? undefined : insertion("Compare with zero", run.end(to - 1), " <> 0");
    return illegal(run.span(from, to), "A condition needs a comparison: `==`, `<>`, `<`, `>`, `<=` or `>=`.", quickFix);
  }
  const { operator, left, right } = value;
  const [relation = from] = run.outermost(from, to, isRelation);
  if (!COMPARISONS.has(operator)) {
    const [span, meant] = [run.span(relation, relation + operator.length), MEANT.get(operator)];
    if (!meant) return illegal(span, `${quoted(operator)} is not a comparison operator.`);
    return illegal(span, `${quoted(operator)} is not a comparison operator; write \`${meant}\`.`, write(span, meant));
  }
  return (
    wordAsJoiner(run, relation + operator.length, to) ??
    [left, right].map((side) => (side.kind === "malformed" ? side.problem : undefined)).find(Boolean) ??
    tableLookup(run, from, to)
  );
}

function bangEquals(run: TokenRun, from: number, to: number): SyntaxProblem | undefined {
  const index = run.find(from, to, (each) => run.image(each).endsWith("!"));
  if (index < 0) return undefined;
  const span = { start: run.end(index) - 1, end: run.end(index + 1) };
  return illegal(
    span,
    "`!` starts a comment, so MAD-X loses the rest of this line. For 'not equal', write `<>`.",
    write(span, "<>"),
  );
}

function wordAsJoiner(run: TokenRun, from: number, to: number): SyntaxProblem | undefined {
  const index = run.find(from + 1, to - 1, (each) => JOINERS.has(run.key(each)));
  const meant = JOINERS.get(run.key(index));
  return meant && illegal(run.span(index), `Join comparisons with \`${meant}\`.`, write(run.span(index), meant));
}

/** MAD-X prepares table look-ups only in plain statements. */
function tableLookup(run: TokenRun, from: number, to: number): SyntaxProblem | undefined {
  const index = run.find(from, to, (each) => run.key(each) === "table" && run.type(each + 1) === Open);
  if (index < 0) return undefined;
  const close = run.find(index, to, (each) => run.type(each) === Close);
  const message =
    "`table()` does not read the table inside a condition. Assign it to a variable first, and compare that.";
  return { ...problemAt(run.span(index, close + 1), "misread-expression", message), silent: true };
}
