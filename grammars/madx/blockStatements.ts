import type { Block, Control, MacroDefinition, Piece, SyntaxProblem } from "./ast";
import { conditionIn } from "./conditions";
import { Colon, Open } from "./lexer";
import { problemAt, quoted, replacement, safe, wrapping } from "./problems";
import { parametersBefore } from "./statements";
import type { TokenRun } from "./tokenRun";

export interface ParsedBlock {
  statement: Control | MacroDefinition;
  problem: SyntaxProblem | undefined;
}

export const CONTROL_START = /^(?:(?:if|else\s*if|while)\s*\(|else(?![\w.$#])(?!\s*:?=))/i;

const MISTAKEN_KEYWORDS: Record<string, string> = {
  elif: "elseif",
  elsif: "elseif",
  esleif: "elseif",
  whlie: "while",
  fi: "if",
  iff: "if",
  esle: "else",
};

/** A statement of a header and a block. The caller fills the block; without one, the braces are missing. */
export function parseBlockHeader(run: TokenRun, block: Block | undefined, pieces: Piece[]): ParsedBlock {
  const base = { ...run.span(0, run.tokens.length), isBroken: false, joins: undefined };
  const body = block ?? { start: base.end, end: base.end, statements: [] };
  const colon = run.type(1) === Open ? run.closing(1) + 1 : 1;
  if (run.type(colon) === Colon) {
    const keyword = run.word(colon + 1);
    const statement: MacroDefinition = {
      kind: "macro",
      ...base,
      name: run.word(0),
      parameters: parametersBefore(run, colon),
      keyword,
      body,
      pieces,
    };
    if (!keyword.key.startsWith("macro")) {
      const message = `Only a macro has a body in braces, and ${quoted(keyword.text)} is not \`macro\`. MAD-X stops.`;
      return {
        statement,
        problem: problemAt(keyword, "unreadable-statement", message, replacement("Write `macro`", keyword, "macro")),
      };
    }
    return {
      statement,
      problem: block
        ? undefined
        : problemAt(keyword, "missing-braces", "The body of a macro goes in braces. MAD-X stops."),
    };
  }

  const open = run.key(0) === "else" && run.key(1) === "if" ? 2 : 1;
  const keyword = { ...run.span(0, open), text: run.slice(0, open), key: open === 2 ? "elseif" : run.key(0) };
  const known = (["if", "elseif", "else", "while"] as const).find((kind) => kind === keyword.key);
  const statement: Control = { kind: known ?? "if", ...base, keyword, condition: undefined, body };
  if (!known) {
    const meant = Object.hasOwn(MISTAKEN_KEYWORDS, keyword.key) ? MISTAKEN_KEYWORDS[keyword.key] : undefined;
    const message = `${quoted(keyword.text)} starts no block: MAD-X has \`if\`, \`elseif\`, \`else\`, \`while\` and \`macro\`. It skips part of this text and runs the rest.`;
    return {
      statement,
      problem: problemAt(
        keyword,
        "unreadable-statement",
        message,
        meant ? safe(replacement(`Write \`${meant}\``, keyword, meant), meant === "elseif") : undefined,
      ),
    };
  }
  let problem: SyntaxProblem | undefined;
  let after = 1;
  if (known !== "else") {
    const close = run.closing(open);
    after = close < 0 ? run.tokens.length : close + 1;
    ({ condition: statement.condition, problem } = conditionIn(run, open + 1, close < 0 ? after : close));
    if (run.type(open) !== Open)
      problem = problemAt(
        keyword,
        "illegal-condition",
        "The condition goes in brackets. MAD-X skips part of this text and runs the rest.",
      );
    else if (close < 0)
      problem = problemAt(
        run.span(open),
        "illegal-condition",
        "This bracket is never closed. MAD-X cannot read the condition.",
      );
  }
  const rest = after < run.tokens.length ? run.span(after, run.tokens.length) : undefined;
  if (!block) {
    const quickFix = rest && wrapping("Add braces", rest, "{ ", "; }");
    problem ??= problemAt(
      keyword,
      "missing-braces",
      `The body of ${quoted(keyword.text)} goes in braces. MAD-X stops, or takes a later block for it.`,
      quickFix,
    );
  } else if (rest && known === "else") {
    problem = problemAt(
      rest,
      "illegal-condition",
      "`else` takes no condition; that is `elseif`. MAD-X skips part of this text and runs the rest.",
    );
  } else if (rest) {
    const message = "MAD-X reads the condition from the first pair of brackets and ignores this.";
    problem ??= { ...problemAt(rest, "illegal-condition", message), silent: true };
  }
  return { statement, problem };
}
