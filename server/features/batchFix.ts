// `madxw check --fix`. Fixes are tried in memory, and only those that prove good reach the disk.
import { statementsOf, type Span } from "../../grammars/madx";
import { applyEdits, compatibleFixes, editsOf, movedBy, type Finding, type FixableFinding } from "../../core/checks";
import { encode, readText, SourceStore, writeAtomically } from "../../core/project";
import { checkPaths, type CheckResult } from "./batchCheck";

const MAX_ROUNDS = 20;

/** The findings in each file, by its path. */
type FindingsByFile = Map<string, Finding[]>;

function byFile(findings: readonly Finding[]): FindingsByFile {
  const files: FindingsByFile = new Map();
  for (const finding of findings) {
    const { path } = finding.place.file;
    if (files.get(path)?.push(finding) === undefined) files.set(path, [finding]);
  }
  return files;
}

/** From the first to the last of the statements that a finding or its fix touches. */
function statementsAround({ place, fix }: FixableFinding): Span[] {
  return [place, ...fix.edits].map(({ start, end }) => {
    const touched = [...statementsOf(place.file.script, start, end)]
      .filter(({ statement }) => !("body" in statement))
      .map(({ statement, base }) => ({ start: base + statement.start, end: base + statement.end }))
      .filter((span) => span.start <= end && start <= span.end);
    return { start: Math.min(start, touched[0]?.start ?? start), end: Math.max(end, touched.at(-1)?.end ?? end) };
  });
}

function countIn(findings: readonly Finding[], spans: readonly Span[], severity: Finding["severity"]): number {
  const isInside = ({ place }: Finding): boolean =>
    spans.some(({ start, end }) => start <= place.start && place.start <= end);
  return findings.filter((finding) => finding.severity === severity && isInside(finding)).length;
}

/** The fixes after which their statements have more errors, or as many errors and more warnings. */
function harmfulFixes(
  applied: FixableFinding[],
  before: readonly Finding[],
  after: readonly Finding[],
): FixableFinding[] {
  const edits = editsOf(applied);
  return applied.filter((finding) => {
    const spans = statementsAround(finding);
    const moved = spans.map((span) => movedBy(edits, span));
    const [errors, warnings] = (["error", "warning"] as const).map(
      (severity) => countIn(after, moved, severity) - countIn(before, spans, severity),
    ) as [number, number];
    return (errors || warnings) > 0;
  });
}

/** Applies the safe fixes until none is left. A file keeps its encoding and its line ends. */
export async function fixPaths(
  paths: readonly string[],
  cwd: string | undefined,
): Promise<CheckResult & { fixCount: number }> {
  const store = new SourceStore();
  const texts = new Map<string, string>();
  const textOf = (path: string): string => texts.get(path) ?? readText(path).text;
  const takenBack = new Set<string>();
  // By text, since offsets change from one round to the next.
  const keyOf = (finding: FixableFinding): string => {
    const [{ start, end }] = statementsAround(finding) as [Span];
    return `${finding.place.file.path} ${finding.code} ${finding.place.file.text.slice(start, end)}`;
  };

  let result = await checkPaths(paths, cwd, store);
  let fixCount = 0;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const attempts = [...byFile(result.findings)].flatMap(([path, before]) => {
      const applied = compatibleFixes(before, (finding) => !takenBack.has(keyOf(finding)));
      return applied.length ? [{ path, before, applied, text: withFixes(textOf(path), applied) }] : [];
    });
    if (attempts.length === 0) break;
    for (const { path, text } of attempts) store.setOverlay(path, text);
    const next = await checkPaths(paths, cwd, store);
    const after = byFile(next.findings);
    const harmful = attempts.flatMap(({ path, before, applied }) =>
      harmfulFixes(applied, before, after.get(path) ?? []),
    );
    for (const finding of harmful) takenBack.add(keyOf(finding));
    if (harmful.length) {
      for (const { path } of attempts) store.setOverlay(path, texts.get(path));
      continue;
    }
    for (const { path, text, applied } of attempts) {
      texts.set(path, text);
      fixCount += applied.length;
    }
    result = next;
  }
  for (const [path, text] of texts) writeAtomically(path, encode(text, readText(path)));
  return { ...result, fixCount };
}

function withFixes(text: string, findings: readonly FixableFinding[]): string {
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  return applyEdits(
    text,
    editsOf(findings).map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", lineEnd) })),
  );
}
