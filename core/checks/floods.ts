// One cause, one finding: a list of a thousand like findings hides all others.
import type { Finding } from "./finding";

/** From so many like findings on, they are taken to have one cause. */
export const FLOOD = 10;
const MAX_RELATED = 8;

const moreLikeThis = (count: number | undefined): string => (count ? ` (${count} more like this.)` : "");
const ownMessage = ({ message, repeats }: Finding): string =>
  message.slice(0, message.length - moreLikeThis(repeats).length);

/** The first finding, which then stands for the others too. */
export function fold(group: readonly Finding[]): Finding {
  const [first, ...others] = group as [Finding, ...Finding[]];
  if (others.length === 0) return first;
  const repeats = group.reduce((sum, finding) => sum + 1 + (finding.repeats ?? 0), -1);
  const edits = group.flatMap(({ fix, place }) =>
    fix && fix.title === first.fix?.title && place.file === first.place.file ? fix.edits : [],
  );
  const shown = others.slice(0, Math.max(0, MAX_RELATED - (first.repeats ?? 0)));
  return {
    ...first,
    repeats,
    message: ownMessage(first) + moreLikeThis(repeats),
    related: [...first.related, ...shown.map(({ place }) => ({ place, message: "Also here" }))],
    fix: first.fix && { ...first.fix, edits },
  };
}

/** Folds each group of at least `size` findings with the same key. The order stays. */
function foldBy(findings: Finding[], size: number, keyOf: (finding: Finding) => string | undefined): Finding[] {
  if (findings.length < size) return findings;
  const groups = new Map<string | Finding, Finding[]>();
  const groupOfEach = findings.map((finding) => {
    const key = keyOf(finding) ?? finding;
    if (groups.get(key)?.push(finding) === undefined) groups.set(key, [finding]);
    return groups.get(key)!;
  });
  return findings.flatMap((finding, index) => {
    const group = groupOfEach[index]!;
    if (group.length < size) return finding;
    return group[0] === finding ? fold(group) : [];
  });
}

/** Findings in one file are alike if they differ only in names and numbers, and have the same fix. */
export function foldFloods(findings: Finding[]): Finding[] {
  return foldBy(findings, FLOOD, (finding) => {
    const { code, severity, place, fix } = finding;
    // A hint is in no list, and is of use only where it stands.
    if (severity === "hint") return undefined;
    const wording = ownMessage(finding).replace(/`[^`]*`|-?\d[\d.e+-]*/g, "");
    return [code, severity, place.file.path, wording, fix?.title, fix?.isSafe].join("\n");
  });
}

/** For the findings of several jobs: one for each cause that they share, and for each line that many files copy. */
export function foldAcrossJobs(findings: Finding[]): Finding[] {
  const byCause = foldBy(findings, 2, ({ code, severity, sharedCause }) =>
    sharedCause === undefined ? undefined : [code, severity, sharedCause].join("\n"),
  );
  return foldBy(byCause, FLOOD, (finding) => {
    const { file, start, end } = finding.place;
    return [finding.code, finding.severity, ownMessage(finding), file.text.slice(start, end)].join("\n");
  });
}
