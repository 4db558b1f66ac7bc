import type { Condition, QuickFix, SyntaxProblem, Span } from "./ast";
import { Close, isRelation, Logical, Name, Open } from "./lexer";
import { expressionIn } from "./parser";
import { HOLE } from "./placeholders";
import { insertion, problemAt, quoted, replacement, safe } from "./problems";
import type { TokenRun } from "./tokenRun";

const COMPARISONS = ["==", "<>", "<", ">", "<=", ">="];
const MEANT: Record<string, string> = { "=": "==", "=<": "<=", "=>": ">=", "><": "<>", "===": "==" };

export interface ReadCondition {
  condition: Condition;
  problem: SyntaxProblem | undefined;
}

/** Reads the tokens between the brackets of IF, ELSEIF or WHILE. */
export function conditionIn(run: TokenRun, from: number, to: number): ReadCondition {
  const condition: Condition = { ...run.span(from - 1, to + 1), terms: [], joiner: undefined, legal: true };
  const faults: SyntaxProblem[] = [];
  const marks: number[] = [];
  for (let index = from; index < to; index++) if (run.type(index) === Logical) marks.push(index);
  const joiners = marks.filter((index) => run.image(index - 1) !== run.image(index));
  const [first, second] = joiners;
  if (first !== undefined) condition.joiner = run.image(first) === "&" ? "&&" : "||";
  const outcome = (term: number): string => {
    if (first === undefined || term > 0) return `MAD-X takes ${term ? "this part" : "the condition"} as false.`;
    return condition.joiner === "||"
      ? "MAD-X takes the condition as always true."
      : "MAD-X leaves this part out of the test.";
  };

  if (first !== undefined && run.image(first + 1) !== run.image(first)) {
    const quickFix = safe(replacement(`Write \`${condition.joiner}\``, run.span(first), condition.joiner ?? ""));
    faults.push(
      fault(run.span(first), `The joiner is \`${condition.joiner}\`. MAD-X takes the condition as false.`, quickFix),
    );
  } else if (second !== undefined) {
    const result = condition.joiner === "&&" ? "MAD-X takes this one as always false." : "MAD-X tests only the first.";
    faults.push(fault(run.span(second, second + 2), `A condition joins at most two comparisons. ${result}`));
  }
  let start = from;
  for (const [term, end] of [...joiners, to].entries()) {
    const found = readTerm(run, start, end, condition);
    if (found)
      faults.push(
        found.silent ? found : { ...found, code: "illegal-condition", message: `${found.message} ${outcome(term)}` },
      );
    start = end + (run.type(end + 1) === Logical ? 2 : 1);
  }
  const bracketed = faults.filter((found) => found.quickFix?.title === UNBRACKET);
  const [problem] = faults;
  if (problem && bracketed.length === 2 && problem === bracketed[0]) {
    problem.quickFix?.edits.push(...(bracketed[1]?.quickFix?.edits ?? []));
    if (condition.joiner === "&&")
      problem.message = problem.message.replace(outcome(0), "MAD-X takes the condition as false.");
  }
  const isTemplate = run.slice(from, to).includes(HOLE);
  condition.legal = !problem || (faults.every((found) => found.reading) && !isTemplate);
  return { condition, problem: isTemplate ? undefined : (bangEquals(run, from, to) ?? problem) };
}

const UNBRACKET = "Remove the brackets";

function fault(span: Span, message: string, quickFix?: QuickFix): SyntaxProblem {
  return problemAt(span, "illegal-condition", message, quickFix);
}

function bangEquals(run: TokenRun, from: number, to: number): SyntaxProblem | undefined {
  const index = run.tokens.findIndex((token, at) => at >= from && at < to && token.image.endsWith("!"));
  if (index < 0) return undefined;
  const span = { start: run.end(index) - 1, end: run.end(index + 1) };
  const message = "`!` starts a comment, so MAD-X loses the rest of this line. Unequal is `<>`.";
  return fault(span, message, safe(replacement("Write `<>`", span, "<>")));
}

function readTerm(run: TokenRun, from: number, to: number, { terms }: Condition): SyntaxProblem | undefined {
  const [relation] = run.outermost(from, to, isRelation);
  if (relation === undefined) {
    if (
      run.type(from) === Open &&
      run.closing(from, to) === to - 1 &&
      run.outermost(from + 1, to - 1, isRelation).length
    ) {
      readTerm(run, from + 1, to - 1, { terms } as Condition);
      const edits = [from, to - 1].map((index) => ({ ...run.span(index), text: "" }));
      return fault(run.span(from, to), "A comparison cannot stand in brackets of its own.", {
        title: UNBRACKET,
        edits,
        isSafe: true,
      });
    }
    const expression = expressionIn(run, from, Math.max(from, to));
    terms.push(expression);
    const quickFix =
      expression.kind === "malformed" ? undefined : insertion("Compare with zero", run.end(to - 1), " <> 0");
    return fault(run.span(from, to), "A condition needs a comparison: `==`, `<>`, `<`, `>`, `<=` or `>=`.", quickFix);
  }
  let end = relation;
  while (end < to && isRelation(run.type(end))) end++;
  const operator = run.slice(relation, end).replace(/\s/g, "");
  const [left, right] = [expressionIn(run, from, relation), expressionIn(run, end, to)];
  terms.push({ kind: "comparison", ...run.span(from, to), operator, left, right });
  if (!COMPARISONS.includes(operator)) {
    const span = run.span(relation, end);
    const meant = MEANT[operator];
    const quickFix = meant === undefined ? undefined : safe(replacement(`Write \`${meant}\``, span, meant));
    return fault(span, `${quoted(operator)} is no comparison${meant ? `; write \`${meant}\`` : ""}.`, quickFix);
  }
  return (
    wordJoiner(run, end, to) ??
    [left, right].map((side) => (side.kind === "malformed" ? side.problem : undefined)).find(Boolean) ??
    tableLookup(run, from, to)
  );
}

function wordJoiner(run: TokenRun, from: number, to: number): SyntaxProblem | undefined {
  for (let index = from + 1; index < to - 1; index++) {
    const meant = { and: "&&", or: "||" }[run.key(index) as "and" | "or"] as string | undefined;
    if (typeof meant !== "string") continue;
    return fault(
      run.span(index),
      `The joiner is \`${meant}\`.`,
      safe(replacement(`Write \`${meant}\``, run.span(index), meant)),
    );
  }
  return undefined;
}

/** MAD-X prepares table look-ups only in plain statements. */
function tableLookup(run: TokenRun, from: number, to: number): SyntaxProblem | undefined {
  for (let index = from; index < to; index++) {
    if (run.type(index) !== Name || run.key(index) !== "table" || run.type(index + 1) !== Open) continue;
    const close = run.tokens.findIndex((token, at) => at > index && token.tokenType === Close);
    const message =
      "`table()` does not read the table inside a condition. Assign it to a variable first, and compare that.";
    return { ...problemAt(run.span(index, close + 1), "misread-expression", message), silent: true };
  }
  return undefined;
}
