import { matchesOf } from "../../../core/checks";
import { matchResultOf, type Goal, type MatchResult } from "../../../core/lattice";
import { minimisersOf, placeOf, Site, Unknown, type MatchBlock, type Steps } from "../../../core/model";
import { formatNumber } from "../../../core/numerics";
import { Snapshot } from "../snapshot";
import { matchedValuesOf } from "./matchedValues";

export interface MatchLens {
  site: Site;
  title: string;
  tooltip: string;
  /** Its variables have values that can be written into the job. */
  canApply: boolean;
}

const MOST_IN_TITLE = 3;
const MOST_IN_TOOLTIP = 40;

/** The MATCHes of a file that end. One that runs many times counts with its first run. */
export function matchesOfFile({ model, file }: Snapshot): MatchBlock[] {
  const byStart = new Map<number, MatchBlock>();
  for (const block of matchesOf(model).toReversed())
    if (block.match.site.file.path === file.path && block.end) byStart.set(placeOf(block.match.site).start, block);
  return [...byStart.values()].reverse();
}

export function* matchLenses(snapshot: Snapshot): Steps<MatchLens[]> {
  const lenses: MatchLens[] = [];
  for (const block of matchesOfFile(snapshot)) {
    const minimiser = minimisersOf(block).at(-1);
    if (!minimiser) continue;
    const result = yield* matchResultOf(snapshot.model, minimiser);
    const canApply = matchedValuesOf(snapshot.model, block) !== undefined;
    lenses.push({ site: block.match.site, ...describeMatch(result), canApply });
  }
  return lenses;
}

function describeMatch(result: MatchResult | Unknown): Pick<MatchLens, "title" | "tooltip"> {
  if (result instanceof Unknown)
    return { title: "Result not computed", tooltip: `The result is unknown, because ${result.reason}.` };
  const { goals, missed, notFixed } = result;
  const shown = missed.length ? missed : goals;
  const more = shown.length > MOST_IN_TITLE ? `, and ${shown.length - MOST_IN_TITLE} more` : "";
  const verdict = missed.length ? "Targets missed in our solution" : "Targets can be met";
  return {
    title: `${verdict}: ${shown.slice(0, MOST_IN_TITLE).map(describeGoal).join(", ")}${more}`,
    tooltip: [
      ...[...missed, ...goals.filter((goal) => !missed.includes(goal))].slice(0, MOST_IN_TOOLTIP).map(describeGoal),
      notFixed
        ? `MAD-X may end at other values, because ${notFixed}.`
        : "Found with the built-in optics and minimiser, not with MAD-X.",
    ].join("\n"),
  };
}

export function describeGoal({ label, relation, reached, wanted }: Goal): string {
  // What is left of a zero is rounding.
  const shown = Math.abs(reached) < 1e-9 ? 0 : reached;
  return `${label} ≈ ${formatNumber(shown, 6)} (wanted ${relation === "=" ? "" : `${relation} `}${formatNumber(wanted, 6)})`;
}
