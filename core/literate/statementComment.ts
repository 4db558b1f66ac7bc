import { commentsOf, type Script, type Span } from "../../grammars/madx";
import { isBanner } from "./prose";

const MAX_LINES = 40;
const MAX_LINE_LENGTH = 2000;
/** A title, as in `# Magnets` or `*** Magnets ***`, is of the whole section. */
const TITLE = /^\s*(?:#+\s|[-=*!#]{3}.*\w)/;
const SWITCHED_OFF_CODE = /^[^=:,]*[=:,].*;\s*$/;

const lineStartOf = (text: string, offset: number): number => (offset > 0 ? text.lastIndexOf("\n", offset - 1) + 1 : 0);

/** The text of the `!` comment that ends the line in which the offset lies, and where it starts. */
function bangOnLine(script: Script, offset: number): { text: string; start: number; alone: boolean } | undefined {
  for (const { kind, start, end, startsLine } of commentsOf(script, offset, offset)) {
    if (kind !== "bang" || start < offset) continue;
    if (start - offset > MAX_LINE_LENGTH || script.text.slice(offset, start).includes("\n")) break;
    return { text: script.text.slice(start + 1, end), start, alone: startsLine };
  }
  return undefined;
}

function behind(script: Script, { start, end }: Span): string | undefined {
  const comment = bangOnLine(script, start) ?? bangOnLine(script, end);
  return comment && /^[\s;]*$/.test(script.text.slice(end, comment.start)) ? comment.text.trim() : undefined;
}

function above(script: Script, start: number): string {
  const lines: string[] = [];
  let lineStart = start;
  while (/[ \t]/.test(script.text[lineStart - 1] ?? "")) lineStart--;
  if (script.text[lineStart - 1] !== "\n") return "";
  for (let left = MAX_LINES; lineStart > 0 && left > 0; left--) {
    lineStart = lineStartOf(script.text, lineStart - 1);
    const comment = bangOnLine(script, lineStart);
    if (!comment?.alone || TITLE.test(comment.text) || SWITCHED_OFF_CODE.test(comment.text)) break;
    lines.unshift(isBanner(comment.text) ? "" : comment.text.replace(/^[ \t]/, ""));
  }
  return lines.join("\n").trim();
}

/** The Markdown that describes a statement: the `!` comment behind it, or else the `!` lines right above it. */
export function statementComment(script: Script, statement: Span): string {
  const trailing = behind(script, statement);
  return trailing && !isBanner(trailing) ? trailing : above(script, statement.start);
}
