import type { QuickFix, SyntaxProblem, ProblemCode, Span } from "./ast";

export function problemAt(span: Span, code: ProblemCode, message: string, quickFix?: QuickFix): SyntaxProblem {
  return { start: span.start, end: span.end, code, message, quickFix };
}

export function replacement(title: string, span: Span, text: string): QuickFix {
  return { title, edits: [{ start: span.start, end: span.end, text }] };
}

export function insertion(title: string, offset: number, text: string): QuickFix {
  return replacement(title, { start: offset, end: offset }, text);
}

export function wrapping(title: string, span: Span, before: string, after: string): QuickFix {
  const edits = [
    { start: span.start, end: span.start, text: before },
    { start: span.end, end: span.end, text: after },
  ];
  return { title, edits };
}

/** Marks a fix as the only thing that the author can have meant. */
export function safe(fix: QuickFix, isSafe = true): QuickFix {
  return { ...fix, isSafe };
}

/** Adds what MAD-X does with the mistake. */
export function withConsequence(problem: SyntaxProblem, consequence: string): SyntaxProblem {
  return { ...problem, message: `${problem.message} ${consequence}`, cause: problem.message, consequence };
}

/** Users' text for a message: in backticks, and never long. */
export function quoted(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}…` : text;
  return `\`${shown.replaceAll("\ue000", "…")}\``;
}

export function missingSemicolon(end: number, consequence: string): SyntaxProblem {
  const quickFix = safe(insertion("Add `;`", end, ";"));
  const problem = problemAt({ start: end - 1, end }, "missing-semicolon", "A `;` is missing here.", quickFix);
  return withConsequence(problem, consequence);
}
