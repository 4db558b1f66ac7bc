import type { Finding, Fix } from "./finding";

/** The edits of the safe fixes among one file's findings, in order. A fix that touches an earlier one waits. */
export function compatibleEdits(findings: readonly Finding[]): { edits: Fix["edits"]; count: number } {
  const fixes = findings.flatMap(({ fix }) => (fix?.isSafe ? [fix.edits.toSorted((a, b) => a.start - b.start)] : []));
  const edits: Fix["edits"] = [];
  let count = 0;
  for (const fix of fixes.sort((a, b) => a[0]!.start - b[0]!.start)) {
    if (fix[0]!.start <= (edits.at(-1)?.end ?? -1)) continue;
    edits.push(...fix);
    count++;
  }
  return { edits, count };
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
