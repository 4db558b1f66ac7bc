import type { LineMember, SyntaxProblem } from "./ast";
import { MAX_BRACKET_DEPTH } from "./expressionShape";
import { Close, Comma, Minus, Name, Numeral, Open, Plus, Star } from "./lexer";
import { membersIn } from "./parser";
import { HOLE } from "./placeholders";
import { problemAt, quoted } from "./problems";
import type { TokenRun } from "./tokenRun";

export interface ReadMembers {
  members: LineMember[];
  sound: boolean;
  problem: SyntaxProblem | undefined;
}

/** Reads what follows `line =`, where MAD-X passes over an `&`. From a damaged list it keeps the names. */
export function lineMembersIn(run: TokenRun, from: number): ReadMembers {
  const problem = firstProblem(run, from);
  const members = problem && !problem.silent ? undefined : membersIn(run, from);
  if (members)
    return {
      members: members.length === 1 && isPlainGroup(members[0]!) ? members[0]!.members : members,
      sound: true,
      problem,
    };
  const names = run.tokens.flatMap((token, index) =>
    index >= from && token.tokenType === Name
      ? [{ ...run.span(index), count: 1, reflected: false, name: run.word(index), members: [] }]
      : [],
  );
  return { members: names, sound: false, problem: run.text.includes(HOLE) ? undefined : problem };
}

function isPlainGroup({ name, count, reflected }: LineMember): boolean {
  return !name && count === 1 && !reflected;
}

function firstProblem(run: TokenRun, from: number): SyntaxProblem | undefined {
  const fault = (index: number, message: string): SyntaxProblem => problemAt(run.span(index), "illegal-line", message);
  if (run.type(from) !== Open)
    return fault(Math.min(from, run.tokens.length - 1), "The members of a line go in brackets: `line = (a, b)`.");
  const open: number[] = [];
  let truncated: SyntaxProblem | undefined;
  for (let index = from; index < run.tokens.length; index++) {
    const type = run.type(index);
    const next = run.type(index + 1);
    const image = run.image(index);
    if (type === Open) {
      if (open.push(index) > MAX_BRACKET_DEPTH)
        return problemAt(
          run.span(index),
          "over-limit",
          `This line is over the limit of ${MAX_BRACKET_DEPTH} nested brackets.`,
        );
    } else if (type === Close) {
      if (open.pop() === undefined) return fault(index, "This bracket closes nothing. MAD-X skips the line.");
    } else if (type === Star && run.type(index - 1) !== Numeral) {
      return fault(
        index - 1,
        "A repeat count must be a literal number before the member, as in `3*cell`. MAD-X skips the line.",
      );
    } else if (type === Numeral) {
      if (next !== Star || !/^\d/.test(image))
        return fault(index, `${quoted(image)} is no member. A repeat count is written as in \`3*cell\`.`);
      if (parseInt(image, 10) !== Number(image)) {
        truncated ??= { ...fault(index, `MAD-X reads this repeat count as ${parseInt(image, 10)}.`), silent: true };
      }
    } else if (type === Star && (next === Minus || next === Plus || next === Numeral)) {
      return fault(
        index,
        "MAD-X ignores a repeat count that a sign or another count follows. Write `-2*cell` or `2*(3*cell)`.",
      );
    } else if (type === Star || type === Minus || type === Plus) {
      if (next === Comma || next === Close || !next) return fault(index, `A member is missing after ${quoted(image)}.`);
    } else if (type !== Name && type !== Comma && image !== "&")
      return fault(index, `${quoted(image)} has no place in a line.`);
  }
  return open.length ? fault(open.at(-1)!, "This bracket is never closed. MAD-X skips the line.") : truncated;
}
