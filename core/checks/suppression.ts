// `! madx-ignore: code, code` covers its own line, or, on a line by itself, the statement that follows.
import { commentsOf, statementsOf } from "../../grammars/madx";
import type { SourceFile } from "../project";
import type { Finding, Fix } from "./finding";

const DIRECTIVE = /^(?:!|\/\/)[^]*?\bmadx-ignore(-file)?\b(?:\s*:\s*([\w-]+(?:\s*,\s*[\w-]+)*))?/;

interface Suppression {
  start: number;
  end: number;
  /** Absent for all rules. */
  codes: string[] | undefined;
}

const suppressions = new WeakMap<SourceFile, Suppression[]>();

export function isSuppressed({ code, place }: Pick<Finding, "code" | "place">): boolean {
  let known = suppressions.get(place.file);
  if (!known) suppressions.set(place.file, (known = suppressionsIn(place.file)));
  return known.some(
    ({ start, end, codes }) => start <= place.start && place.start <= end && (codes?.includes(code) ?? true),
  );
}

function suppressionsIn(file: SourceFile): Suppression[] {
  const { text, script } = file;
  if (!text.includes("madx-ignore")) return [];
  return [...commentsOf(script)].flatMap((comment) => {
    const match = DIRECTIVE.exec(text.slice(comment.start, comment.end));
    if (!match) return [];
    const codes = match[2]?.split(/\s*,\s*/);
    if (match[1]) return [{ start: 0, end: text.length, codes }];
    if (!comment.startsLine) return [{ start: text.lastIndexOf("\n", comment.start) + 1, end: comment.end, codes }];
    // The next line, even inside a statement, and all of a statement that starts there, less its block.
    const nextLine = /\s*(?:(?:!|\/\/).*\s*)*.*/y;
    nextLine.lastIndex = comment.end;
    let end = comment.end + nextLine.exec(text)![0].length;
    for (const { statement, base } of statementsOf(script, end - 1, end - 1)) {
      const start = base + statement.start;
      if (start > comment.end && start < end)
        end = Math.max(end, base + ("body" in statement ? statement.body.start : statement.end));
    }
    return [{ start: comment.start, end, codes }];
  });
}

/** The edit that puts a directive above the line of an offset. */
export function ignoreComment({ text }: SourceFile, offset: number, code: string): Fix["edits"][number] {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const indent = /^[ \t]*/.exec(text.slice(start, start + 200))![0];
  return { start, end: start, text: `${indent}! madx-ignore: ${code}${text.includes("\r\n") ? "\r\n" : "\n"}` };
}
