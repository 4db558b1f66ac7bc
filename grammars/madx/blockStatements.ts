// Gives the header of a block to the grammar, and explains what is wrong with it.
import type { Block, Control, MacroDefinition, Piece, SyntaxProblem, Word } from "./ast";
import { judgeCondition } from "./conditions";
import { grammar } from "./grammar";
import { Colon } from "./lexer";
import { afterParameters } from "./lookahead";
import * as node from "./nodes";
import { problemAt, quoted, replacement, safe, wrapping } from "./problems";
import type { Parsed } from "./statements";
import type { TokenRun } from "./tokenRun";

const CONTROL_KINDS = ["if", "elseif", "else", "while"] as const;
const MISSPELT_KEYWORDS = new Map([
  ["elif", "elseif"],
  ["elsif", "elseif"],
  ["esleif", "elseif"],
  ["whlie", "while"],
  ["fi", "if"],
  ["iff", "if"],
  ["esle", "else"],
]);

/** The caller fills `block` and `pieces`. With no block, the braces are missing. */
export function parseBlockHeader(run: TokenRun, block: Block | undefined, pieces: Piece[]): Parsed {
  const base = node.statement(run);
  const body = block ?? { start: base.end, end: base.end, statements: [] };
  const colon = afterParameters(run);
  // MAD-X passes over a stray `:` after a condition.
  const hasCondition =
    colon > 1 && CONTROL_KINDS.some((kind) => kind === run.key(0)) && colon === run.tokens.length - 1;
  if (run.type(colon) === Colon && colon > 0 && !hasCondition) {
    const statement: MacroDefinition = {
      kind: "macro",
      ...base,
      ...grammar().reading(run).macroHeader(),
      body,
      pieces,
    };
    return { statement, problem: macroProblem(statement.keyword, block) };
  }
  const isElseIf = run.key(0) === "else" && run.key(1) === "if";
  const keyword = isElseIf
    ? { ...run.span(0, 2), text: run.slice(0, 2), key: "elseif" }
    : { ...run.word(0), key: run.key(0) };
  const kind = CONTROL_KINDS.find((each) => each === keyword.key);
  const statement: Control = { kind: kind ?? "if", ...base, keyword, condition: undefined, body };
  if (!kind) return { statement, problem: unknownKeyword(keyword) };

  const read = grammar().reading(run).controlHeader();
  const judged = read && judgeCondition(run, keyword, read);
  statement.condition = judged?.condition;
  return { statement, problem: judged?.problem ?? problemAfterHeader(run, keyword, read ? read.close + 1 : 1, block) };
}

function macroProblem(keyword: Word, block: Block | undefined): SyntaxProblem | undefined {
  if (keyword.key.startsWith("macro"))
    return block
      ? undefined
      : problemAt(keyword, "missing-braces", "The body of a macro must be in braces. MAD-X stops.");
  const message = "Only a macro has a body in braces, so `macro` must follow the `:`. MAD-X stops.";
  return problemAt(keyword, "unreadable-statement", message, replacement("Write `macro`", keyword, "macro"));
}

function unknownKeyword(keyword: Word): SyntaxProblem {
  const meant = MISSPELT_KEYWORDS.get(keyword.key);
  const quickFix = meant ? safe(replacement(`Write \`${meant}\``, keyword, meant), meant === "elseif") : undefined;
  const message = `${quoted(keyword.text)} does not start a block: MAD-X has only \`if\`, \`elseif\`, \`else\`, \`while\` and \`macro\`. It skips part of this text and runs the rest.`;
  return problemAt(keyword, "unreadable-statement", message, quickFix);
}

/** Nothing but the block may follow the header, which ends before the token `end`. */
function problemAfterHeader(
  run: TokenRun,
  keyword: Word,
  end: number,
  block: Block | undefined,
): SyntaxProblem | undefined {
  const rest = end < run.tokens.length ? run.span(end, run.tokens.length) : undefined;
  if (!block) {
    const message = `The body of ${quoted(keyword.text)} must be in braces. MAD-X stops, or uses a later block as the body.`;
    return problemAt(keyword, "missing-braces", message, rest && wrapping("Add braces", rest, "{ ", "; }"));
  }
  if (!rest) return undefined;
  if (keyword.key === "else") {
    const message = "`else` cannot have a condition; use `elseif`. MAD-X skips part of this text and runs the rest.";
    return problemAt(rest, "illegal-condition", message);
  }
  const message = "MAD-X reads the condition from the first pair of parentheses and ignores this.";
  return { ...problemAt(rest, "illegal-condition", message), silent: true };
}
