import type { QuickFix, Malformed, SyntaxProblem, Span } from "./ast";
import { MAX_BRACKET_DEPTH, MAX_EXPRESSION_TOKENS } from "./limits";
import {
  Caret,
  Close,
  Comma,
  isArithmetic,
  isRelation,
  Minus,
  Name,
  Numeral,
  Open,
  OpenBrace,
  Plus,
  Quoted,
  Star,
} from "./lexer";
import { misreading, passesUnchecked } from "./misreading";
import { isHexadecimal } from "./numbers";
import { HOLE, mayBeBracedName } from "./placeholders";
import { insertion, problemAt, quoted, replacement, safe, withConsequence, wrapping } from "./problems";
import { splitsAtHexadecimal } from "./spellings";
import type { TokenRun } from "./tokenRun";

interface Cause {
  span: Span;
  text: string;
  quickFix?: QuickFix | undefined;
  isAtArrow?: boolean;
}

/** The node for tokens that stop being an expression at `flaw`. */
export function malformedExpression(run: TokenRun, from: number, to: number, flaw: number): Malformed {
  const names: Malformed["names"] = [];
  for (let index = from; index < to; index++) {
    if (run.type(index) === Name && run.type(index + 1) !== Open && run.isIdentifier(index))
      names.push(run.name(index));
  }
  const span = from < to ? run.span(from, to) : { start: run.end(from - 1), end: run.end(from - 1) };
  const text = run.slice(from, to);
  const isTemplate = text.includes(HOLE) || mayBeBracedName(text);
  // The grammar may have read on into a comparison that then failed.
  const [first = flaw] = run.outermost(from, flaw, isRelation);
  const problem = isTemplate ? undefined : describe(run, from, to, first);
  return { kind: "malformed", ...span, problem, names, reading: problem?.reading };
}

function describe(run: TokenRun, from: number, to: number, flaw: number): SyntaxProblem {
  const isTooLong = to - from > MAX_EXPRESSION_TOKENS;
  if (isTooLong || isTooDeep(run, from, flaw)) {
    const message = `This expression exceeds the limit of ${MAX_EXPRESSION_TOKENS} tokens or ${MAX_BRACKET_DEPTH} nested parentheses. Its value is unknown.`;
    return problemAt(run.span(isTooLong ? from : flaw), "over-limit", message);
  }
  const {
    span,
    text,
    quickFix,
    isAtArrow = false,
  } = flaw === to ? causeAtEnd(run, from, to) : causeAt(run, from, to, flaw);
  const spacedArrow = /\s->|->\s/.test(run.slice(from, to));
  if (spacedArrow || !passesUnchecked(run, from, to))
    return { ...problemAt(span, "illegal-expression", text, quickFix), isAtArrow };
  const reading = misreading(run, from, to);
  const consequence = reading
    ? `MAD-X reads ${quoted(run.slice(from, to))} as`
    : "MAD-X silently computes something else.";
  return {
    ...withConsequence(problemAt(span, "misread-expression", text, quickFix), consequence),
    silent: true,
    reading,
  };
}

/** Where a parenthesis may stand, the grammar stops at it only for its depth. */
function isTooDeep(run: TokenRun, from: number, flaw: number): boolean {
  const previous = run.type(flaw - 1);
  return run.type(flaw) === Open && flaw > from && (previous === Open || previous === Name || isArithmetic(previous));
}

function causeAtEnd(run: TokenRun, from: number, to: number): Cause {
  if (from === to) return { span: run.span(from - 1), text: "A value is missing." };
  if (run.image(to - 1).endsWith("->") || isArithmetic(run.type(to - 1))) {
    return {
      span: run.span(to - 1),
      text: `A value is missing after ${quoted(run.image(to - 1))}.`,
      isAtArrow: run.image(to - 1) === "->",
    };
  }
  return { span: run.span(Math.max(from, run.opening(from, to))), text: "This parenthesis is never closed." };
}

function causeAt(run: TokenRun, from: number, to: number, flaw: number): Cause {
  const type = run.type(flaw);
  const previous = flaw > from ? run.type(flaw - 1) : undefined;
  const image = run.image(flaw);
  const span = run.span(flaw);
  if ((type === Plus || type === Minus) && isArithmetic(previous)) return signAfterOperator(run, to, flaw);
  if (type === Star && previous === Star) {
    const both = run.span(flaw - 1, flaw + 1);
    // Other languages read a chain of powers from the right, and MAD-X from the left.
    const isOnlyPower = run.slice(from, to).split(/\*\s*\*|\^/).length === 2;
    return {
      span: both,
      text: "The power operator is `^`, not `**`.",
      quickFix: safe(replacement("Write `^`", both, "^"), isOnlyPower),
    };
  }
  if (type === Comma) return strayComma(run, from, to, flaw);
  if (type === Close && run.opening(from, flaw) < 0)
    return { span, text: "This parenthesis has no matching `(`.", quickFix: removal(span, image) };
  if (type === Close) return { span: run.span(flaw - 1), text: "A value is missing before the closing parenthesis." };
  if (type === Quoted) return { span, text: "An expression can contain numbers, but not text." };
  if (type === OpenBrace) return { span, text: "A single number is expected here, not a list in braces." };
  if (image === "&") {
    const quickFix = safe(removal(span, image), isArithmetic(previous) || isArithmetic(run.type(flaw + 1)));
    return {
      span,
      text: "`&` does not continue a line. It is not needed, because a statement continues up to its `;`.",
      quickFix,
    };
  }
  if (image === "[")
    return {
      span,
      text: "MAD-X has no array indexes. Read the components of a multipole as `m->k1l`, `m->k2sl` and so on.",
    };
  if (isRelation(type))
    return { span, text: `${quoted(image)} is not allowed in an expression: a comparison has no value.` };
  if (image.startsWith("->") || image.endsWith("->")) return spacedArrow(run, from, to, flaw);
  if (image.startsWith("%")) return { span, text: "There is no `%` operator." };
  if (image === ".") return { span, text: "This `.` is not expected here.", quickFix: removal(span, image) };
  if (type === Numeral && isHexadecimal(image)) {
    return {
      span,
      text: "A hexadecimal number must end in a signed exponent, as in `0x10p+0`. Otherwise MAD-X reads what follows as part of the number.",
    };
  }
  if (type === Name && !run.isIdentifier(flaw)) return { span, text: whyNoName(image) };
  if (type === Name || type === Numeral || type === Open) {
    const text = `An operator is missing between ${quoted(run.image(flaw - 1))} and ${quoted(image)}.`;
    return { span: run.span(flaw - 1, flaw + 1), text };
  }
  return {
    span,
    text: isArithmetic(type)
      ? `A value is missing before ${quoted(image)}.`
      : `${quoted(image)} is not allowed in an expression.`,
  };
}

export function whyNoName(image: string): string {
  if (splitsAtHexadecimal(image))
    return `${quoted(image)} is not a valid name: MAD-X reads its \`0x\` as the start of a number.`;
  return `${quoted(image)} is not a valid name: a name starts with a letter from a to z, followed by letters, digits, \`.\` and \`_\`.`;
}

function removal(span: Span, image: string): QuickFix {
  return replacement(`Remove ${quoted(image)}`, span, "");
}

function signAfterOperator(run: TokenRun, to: number, sign: number): Cause {
  const operandEnd = (index: number): number => {
    if (run.type(index) === Name && run.type(index + 1) === Open) index++;
    if (run.type(index) === Open) return run.closing(index, to) + 1;
    return index < to && (run.type(index) === Name || run.type(index) === Numeral) ? index + 1 : 0;
  };
  let end = operandEnd(sign + 1);
  const isPowerChain = run.type(sign - 1) === Caret && run.type(end) === Caret;
  // `a--b` and `a+-b` may as well have a sign too many.
  const isSafe = !isPowerChain && run.type(sign - 1) !== Plus && run.type(sign - 1) !== Minus;
  // A sign binds less tightly than a power.
  while (end > 0 && run.type(end) === Caret && operandEnd(end + 1) > 0) end = operandEnd(end + 1);
  return {
    span: run.span(sign - 1, sign + 1),
    text: "A signed value after an operator must be in parentheses.",
    quickFix:
      end > 0
        ? safe(wrapping("Put the signed value in parentheses", run.span(sign, end), "(", ")"), isSafe)
        : undefined,
  };
}

/** The text of some tokens, in parentheses if they are several. */
export function asOperand(run: TokenRun, from: number, to: number): string {
  return to - from > 1 ? `(${run.slice(from, to)})` : run.slice(from, to);
}

function strayComma(run: TokenRun, from: number, to: number, comma: number): Cause {
  const span = run.span(comma);
  const open = run.opening(from, comma);
  if (open > from && run.type(open - 1) === Name) {
    const close = run.closing(open, to);
    if (run.key(open - 1) !== "pow") return { span, text: "No mathematical function takes two arguments." };
    const power = `(${asOperand(run, open + 1, comma)}^${asOperand(run, comma + 1, close)})`;
    const quickFix = close < 0 ? undefined : safe(replacement("Write `^`", run.span(open - 1, close + 1), power));
    return { span: run.span(open - 1), text: "There is no `pow`: the power operator is `^`.", quickFix };
  }
  if (
    /^\d+$/.test(run.image(comma - 1)) &&
    /^\d+([ed]|$)/i.test(run.image(comma + 1)) &&
    !run.followsSpace(comma + 1) &&
    open < 0
  ) {
    return {
      span,
      text: "The decimal separator is a point, not a comma.",
      quickFix: replacement("Write a point", span, "."),
    };
  }
  const startsAssignment = open < 0 && /^:?=/.test(run.slice(comma + 2, Math.min(to, comma + 4)).replace(" ", ""));
  if (startsAssignment)
    return {
      span,
      text: "Assignments are separated by `;`, not by a comma.",
      quickFix: replacement("Write `;`", span, ";"),
    };
  if (open >= 0 && run.closing(open, to) < 0) {
    return {
      span: run.span(open),
      text: "This parenthesis is never closed.",
      quickFix: insertion("Add `)`", span.start, ")"),
    };
  }
  return { span, text: "A comma is not allowed in an expression." };
}

function spacedArrow(run: TokenRun, from: number, to: number, arrow: number): Cause {
  const image = run.image(arrow);
  const first = image.startsWith("->") ? Math.max(from, arrow - 1) : arrow;
  const end = image.endsWith("->") ? Math.min(to, arrow + 2) : arrow + 1;
  const span = run.span(first, end);
  if (end - first === 1)
    return { span, text: "`->` needs an element before it and an attribute after it.", isAtArrow: true };
  const text = "`->` must not have spaces around it. With spaces, MAD-X does not read the attribute.";
  return {
    span,
    text,
    quickFix: safe(replacement("Remove the spaces", span, run.slice(first, end).replace(/\s/g, ""))),
    isAtArrow: true,
  };
}
