// Explains what is wrong with the members of a line.
import type { SyntaxProblem } from "./ast";
import { Close, Comma, Minus, Numeral, Open, Plus, Star } from "./lexer";
import { MAX_BRACKET_DEPTH } from "./limits";
import { problemAt, quoted } from "./problems";
import type { TokenRun } from "./tokenRun";

/** The members start at the token `from`. `flaw` is where the grammar stopped, or -1 if it read them all. */
export function membersProblem(run: TokenRun, from: number, flaw: number): SyntaxProblem | undefined {
  const at = (index: number, message: string): SyntaxProblem => problemAt(run.span(index), "illegal-line", message);
  const noMember = (index: number): SyntaxProblem =>
    at(index, `${quoted(run.image(index))} is not a valid member of a line. Write a repeat count as in \`3*cell\`.`);
  if (flaw >= 0 && run.find(from, flaw, (index) => run.type(index) === Open) < 0)
    return at(Math.min(from, run.tokens.length - 1), "The members of a line must be in parentheses: `line = (a, b)`.");
  if (flaw < 0) {
    const index = run.tokens.findIndex(
      ({ image, tokenType }, index) => index > from && tokenType === Numeral && parseInt(image, 10) !== Number(image),
    );
    if (index < 0) return undefined;
    const count = parseInt(run.image(index), 10);
    return Number.isNaN(count)
      ? noMember(index)
      : { ...at(index, `MAD-X reads this repeat count as ${count}.`), silent: true };
  }

  const [previous, type] = [run.type(flaw - 1), run.type(flaw)];
  if (previous === Numeral) return noMember(flaw - 1);
  if (type === Open)
    return problemAt(
      run.span(flaw),
      "over-limit",
      `This line exceeds the limit of ${MAX_BRACKET_DEPTH} nested parentheses.`,
    );
  if (type === Star)
    return at(
      flaw - 1,
      "A repeat count must be a literal number before the member, as in `3*cell`. MAD-X skips the line.",
    );
  if (previous === Star && (type === Minus || type === Plus || type === Numeral))
    return at(
      flaw - 1,
      "MAD-X ignores a repeat count that is followed by a sign or another count. Write `-2*cell` or `2*(3*cell)`.",
    );
  const lacksMember = previous === Star || previous === Minus || previous === Plus;
  if (lacksMember && run.image(flaw) === "&")
    return at(flaw, "MAD-X ignores a repeat count or a sign that is followed by `&`. Remove the `&`.");
  if (lacksMember && (type === Comma || type === Close || !type))
    return at(flaw - 1, `A member is missing after ${quoted(run.image(flaw - 1))}.`);
  if (type === Numeral) return noMember(flaw);
  if (type === Close) return at(flaw, "This parenthesis has no matching `(`. MAD-X skips the line.");
  if (type) return at(flaw, `${quoted(run.image(flaw))} is not allowed in a line.`);
  return at(run.opening(from, flaw), "This parenthesis is never closed. MAD-X skips the line.");
}
