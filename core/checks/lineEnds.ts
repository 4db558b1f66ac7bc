import { insertion, quoted, type Join, type Span, type Statement } from "../../grammars/madx";
import { findCommand } from "../catalog";
import type { Site } from "../model";
import type { Report } from "./rule";

/**
 * MAD-X joins lines with no blank, so a forgotten `;` or `,` shows as some odd word.
 * A fault that touches such a join is reported at its cause.
 */
export function blameLineEnd(
  site: Site,
  span: Span,
  report: Report,
): { span: Span; code: string; report: Report } | undefined {
  const { statement } = site;
  if (report.severity === "hint") return undefined;
  const join = statement.joins?.find(
    (each) => isOpenEnded(each, statement) && span.start <= each.end && each.end <= span.end,
  );
  if (!join) return undefined;
  const word = /^[\w.]+/.exec(join.after)![0].toLowerCase();
  const isAttribute =
    statement.kind === "command" && (report.facts ? report.facts.attributes.has(word) : /^\w+\s*:?=/.test(join.after));
  // After a quote or a brace the comma is optional, so only a new statement is in the wrong place.
  if (/["'}]$/.test(join.before) && (isAttribute || !(findCommand(word) ?? /^[\w.]+\s*:?=[^,]*;/.exec(join.after))))
    return undefined;
  const mark = isAttribute ? "," : ";";
  const joined = /[\w.]*$/.exec(join.before.slice(-40))![0];
  const effect = joined
    ? `MAD-X joins the lines without a space and reads ${quoted(joined + word)}.`
    : "MAD-X reads the next line as part of this statement.";
  return {
    span: { start: join.start - 1, end: join.start },
    code: isAttribute ? "missing-comma" : "missing-semicolon",
    report: {
      severity: isAttribute ? report.severity : "error",
      message: `A \`${mark}\` is missing here. ${effect}`,
      quickFix: {
        ...insertion(`Add \`${mark}\``, join.start, mark),
        isSafe: isAttribute ? continuesStatement(site, join, word) : startsStatement(join, word, report),
      },
    },
  };
}

/** `k1=0.1;` on a line of its own may be an assignment. Only its indentation or a second attribute tells. */
function continuesStatement({ file, base, statement }: Site, join: Join, word: string): boolean {
  const columnOf = (offset: number): number => file.positionAt(base + offset).character;
  return !findCommand(word) && (columnOf(join.end) > columnOf(statement.start) || /^\w+\s*:?=[^;(]*,/.test(join.after));
}

function startsStatement(join: Join, word: string, { facts }: Report): boolean {
  return !facts?.attributes.has(word) && (findCommand(word) !== undefined || /^[\w.]+\s*:(?!\s*=)/.test(join.after));
}

function isOpenEnded({ before, after, start }: Join, statement: Statement): boolean {
  const inString =
    statement.kind === "command" &&
    statement.arguments.some(({ value }) => value?.kind === "string" && value.start < start && start < value.end);
  return /[\w.)\]"'}]$/.test(before) && /^[A-Za-z]/.test(after) && !inString;
}
