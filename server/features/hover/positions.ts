import { asOf, Positions, type Scope, type Unknown, type Use } from "../../../core/model";
import { whenUsed } from "../moments";
import { bullets, code } from "./markup";
import { because, type View } from "./view";
import { counted, formatNumber } from "../../../core/numerics";

const MAX_SEQUENCES = 4;
const MAX_POSITIONS = 6;

interface Placed {
  sequence: string;
  /** An unknown position is NaN. Only the first few are here. */
  spots: { centre: number; length: number }[];
  count: number;
  unknown: Unknown | undefined;
}

/** Of each sequence the expansion that holds at this moment, or else its next one. */
export function usesAround({ model, step }: Scope): Use[] {
  const bySequence = new Map<string, Use>();
  for (const use of model.uses)
    if (use.site.step <= step || !bySequence.has(use.sequence.key)) bySequence.set(use.sequence.key, use);
  return [...bySequence.values()];
}

function placesOf(here: Scope, key: string): Placed[] {
  const uses = usesAround(here);
  const found = uses.map(({ sequence, layout }): Placed => {
    const nodes = layout.nodes.filter(({ element }) => element.key === key);
    return { sequence: sequence.name, spots: nodes, count: nodes.length, unknown: layout.unknown };
  });
  const scope = whenUsed(here)?.scope ?? here;
  for (const latest of scope.model.sequences.values()) {
    const sequence = asOf(latest, scope.step);
    if (!sequence || sequence.deleted || uses.some((use) => use.sequence.key === latest.key)) continue;
    const placements = sequence.placements.filter((each) => each.key === key && !each.isSequence);
    const positions = new Positions(scope);
    const uncertainty = sequence.unknown ?? scope.staleSince(sequence.step);
    const spots = placements.slice(0, MAX_POSITIONS).map((placement) => ({
      centre: uncertainty ? NaN : positions.centre(sequence, placement),
      length: positions.length(placement),
    }));
    found.push({ sequence: sequence.name, spots, count: placements.length, unknown: uncertainty ?? positions.unknown });
  }
  return found.filter(({ count }) => count > 0);
}

/** To the nanometre, which drops the noise of the sums. */
export function metres(position: number): string {
  return Number.isNaN(position) ? "unknown" : formatNumber(Number(position.toFixed(9)), 12);
}

function lineOf(view: View, { sequence, spots, count, unknown }: Placed): string {
  const shown = spots.slice(0, MAX_POSITIONS);
  const start = `In ${code(sequence)}${count > 1 ? ` ${count} times` : ""}`;
  if (shown.every(({ centre }) => Number.isNaN(centre)))
    return `${start}, at an unknown position${unknown ? `, ${because(view, unknown)}` : ""}.`;
  const { centre, length } = shown[0]!;
  if (count > 1)
    return `${start}, centred at s = ${shown.map((spot) => metres(spot.centre)).join(", ")}${count > shown.length ? ", …" : ""} m.`;
  return length
    ? `${start} from s = ${metres(centre - length / 2)} to ${metres(centre + length / 2)} m, centred at **${metres(centre)} m**.`
    : `${start} at s = **${metres(centre)} m**.`;
}

export function positionsText(view: View, key: string): string {
  const places = placesOf(view.scope, key);
  const lines = places.slice(0, MAX_SEQUENCES).map((placed) => lineOf(view, placed));
  if (places.length > lines.length) lines.push(`In ${counted(places.length - lines.length, "more sequence")}.`);
  return lines.length > 1 ? bullets(lines) : (lines[0] ?? "");
}
