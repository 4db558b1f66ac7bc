// Where an element comes to lie, if its `at` does not say so plainly.
import { finish, historyOf, Positions, Scope, type Placement, type Sequence, type Site } from "../../../core/model";
import type { Span } from "../../../grammars/madx";
import { metres } from "../hover/positions";
import { sitesByStart, whenUsed } from "../moments";
import type { Snapshot } from "../snapshot";
import type { Hint } from "./hint";

export function positionHints(snapshot: Snapshot, span: Span): Hint[] {
  const { model } = snapshot;
  const waiting = new Set(
    [...finish(sitesByStart(snapshot, span)).values()].flatMap((sites) => (sites.length === 1 ? sites : [])),
  );
  const hints: Hint[] = [];
  // A later version holds the same placements again, perhaps shifted; the one that the statement made counts.
  for (const sequence of [...model.sequences.values()].flatMap(historyOf)) {
    const placements = sequence.placements.filter(({ site }) => waiting.has(site));
    for (const { site } of placements) waiting.delete(site);
    if (placements.length && !sequence.unknown) hints.push(...hintsIn(new Scope(model), sequence, placements));
  }
  return hints;
}

function hintsIn({ model }: Scope, sequence: Sequence, placements: readonly Placement[]): Hint[] {
  const finished = new Scope(model, Math.max(sequence.step, sequence.placements.at(-1)!.site.step));
  const later = whenUsed(finished);
  const scope = later?.scope ?? finished;
  if (scope.staleSince(sequence.step)) return [];
  const positions = new Positions(scope);
  const outer = later?.use?.sequence.key === sequence.key ? undefined : later?.use;
  const wanted = new Set(placements);
  const outerCentres = new Map<Placement, number>();
  for (const { placement, centre } of outer?.layout.nodes ?? [])
    if (wanted.has(placement)) outerCentres.set(placement, outerCentres.has(placement) ? NaN : centre);
  const point = ["exit", "centre", "entry"][Math.sign(sequence.toCentre) + 1]!;
  return placements.flatMap((placement, index) => {
    const { site } = placement;
    const outerCentre = outerCentres.get(placement) ?? NaN;
    const isNested = !Number.isNaN(outerCentre);
    const isShared = placements[index - 1]?.site === site || placements[index + 1]?.site === site;
    if (isShared || !needsHint(site, isNested)) return [];
    const length = positions.length(placement);
    const centre = isNested ? outerCentre : positions.centre(sequence, placement);
    const at = centre - (sequence.toCentre && sequence.toCentre * length);
    if (!Number.isFinite(at)) return [];
    const { name } = isNested ? outer!.sequence : sequence;
    const extent =
      length > 0 ? ` It reaches from ${metres(centre - length / 2)} to ${metres(centre + length / 2)} m.` : "";
    return {
      offset: site.base + site.statement.end,
      label: `s = ${metres(Number(at.toFixed(6)))} m${isNested ? ` in ${name}` : ""}`,
      tooltip: `Its ${point}, counted from the start of ${name}.${extent}`,
    };
  });
}

function needsHint({ statement, uncertainty }: Site, isNested: boolean): boolean {
  if (statement.kind !== "command" || uncertainty) return false;
  const given = (key: string): string | undefined =>
    statement.arguments.findLast(({ name }) => name?.key === key)?.value?.kind;
  return given("at") !== undefined && (isNested || given("from") !== undefined || given("at") !== "number");
}
