import type { Span } from "../../grammars/madx";
import type { Finding, Fix } from "./finding";

export type FixableFinding = Finding & { fix: Fix };

const byStart = (a: Span, b: Span): number => a.start - b.start;

export function editsOf(findings: readonly FixableFinding[]): Fix["edits"] {
  return findings.flatMap(({ fix }) => fix.edits).sort(byStart);
}

/** Those of one file's findings whose safe fixes can be applied together. A fix that touches an earlier one waits. */
export function compatibleFixes(
  findings: readonly Finding[],
  isWanted: (finding: FixableFinding) => boolean = () => true,
): FixableFinding[] {
  const fixable = findings
    .filter((finding): finding is FixableFinding => finding.fix?.isSafe === true)
    .filter(isWanted);
  const candidates = fixable.map((finding) => {
    const edits = editsOf([finding]);
    return { finding, start: edits[0]!.start, end: edits.at(-1)!.end };
  });
  let end = -1;
  return candidates.sort(byStart).flatMap((candidate) => {
    if (candidate.start <= end) return [];
    end = candidate.end;
    return [candidate.finding];
  });
}

/** Where a span stands after the edits, with what they insert at its ends. */
export function movedBy(edits: Fix["edits"], span: Span): Span {
  const growth = (list: Fix["edits"]): number =>
    list.reduce((sum, { start, end, text }) => sum + text.length - (end - start), 0);
  return {
    start: span.start + growth(edits.filter(({ start }) => start < span.start)),
    end: span.end + growth(edits.filter(({ start }) => start <= span.end)),
  };
}

/** The edits are in order and do not overlap. */
export function applyEdits(text: string, edits: Fix["edits"]): string {
  let from = 0;
  const parts = edits.map((edit) => {
    const part = text.slice(from, edit.start) + edit.text;
    from = edit.end;
    return part;
  });
  return parts.join("") + text.slice(from);
}
