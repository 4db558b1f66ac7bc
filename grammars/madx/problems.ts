import type { Cure, Problem, ProblemCode, Span } from "./ast";

export function problemAt(span: Span, code: ProblemCode, message: string, cure?: Cure): Problem {
  return { start: span.start, end: span.end, code, message, cure };
}

export function replacement(title: string, span: Span, text: string): Cure {
  return { title, edits: [{ start: span.start, end: span.end, text }] };
}

export function insertion(title: string, offset: number, text: string): Cure {
  return replacement(title, { start: offset, end: offset }, text);
}

export function wrapping(title: string, span: Span, before: string, after: string): Cure {
  const edits = [
    { start: span.start, end: span.start, text: before },
    { start: span.end, end: span.end, text: after },
  ];
  return { title, edits };
}

/** Users' text for a message: in backticks, and never long. */
export function quoted(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}…` : text;
  return `\`${shown.replaceAll("\ue000", "…")}\``;
}

export function missingSemicolon(end: number, consequence: string): Problem {
  const message = `A \`;\` is missing here. ${consequence}`;
  return problemAt({ start: end - 1, end }, "missing-semicolon", message, insertion("Add `;`", end, ";"));
}
