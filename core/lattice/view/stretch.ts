// The part of a lattice that a plot is zoomed to.
import { didYouMean, suggest } from "../../catalog";
import { placesOf } from "../../model";
import { stretchOfRing } from "../../plots";
import { UserError } from "../../project";
import { rowOfPlace } from "../beamline/beamline";
import type { Lattice } from "../optics/lattice";

export type Stretch = ReturnType<typeof stretchOfRing>;

/** So many elements with a length are shown on each side of one that is zoomed to. */
const NEIGHBOURS = 6;

/** `text` is a range as MAD-X writes it, or with "to" or a space for the slash. One name zooms to that element. */
export function stretchOfRange(lattice: Lattice, text: string): Stretch {
  const { rows, sequenceAtStep } = lattice;
  const [first, last] = placesOf(text.trim().replace(/\s*\/\s*|\s+(to\s+)?/i, "/")).map((place) => {
    const row = rowOfPlace(rows, place);
    if (row >= 0) return row;
    const guess = suggest(place, new Set(rows.flatMap(({ node }) => node?.element.key ?? [])));
    throw new UserError(`${sequenceAtStep.name} has no element ${place}.${didYouMean(guess)}`);
  }) as [number, number];
  const [from, to] = [rows[first]!.s - rows[first]!.length, rows[last]!.s];
  if (first === last || from === to) return stretchAround(lattice, first);
  if (first > last && !isRing(lattice)) throw new UserError(`${rows[last]!.name} comes before ${rows[first]!.name}.`);
  return stretchOfRing(from, to, rows.at(-1)!.s);
}

/** A stretch that is `shown` stays if it holds the row. If not, the new one is as long. */
export function stretchAround(lattice: Lattice, row: number, shown?: Stretch["range"]): Stretch {
  const { rows } = lattice;
  const [whole, { s, length }] = [rows.at(-1)!.s, rows[row]!];
  const reach = (direction: number): number => {
    let [distance, passed] = [0, 0];
    for (let at = row + direction; rows[at] && passed < NEIGHBOURS; at += direction) {
      distance += rows[at]!.length;
      if (rows[at]!.node && rows[at]!.length > 0) passed++;
    }
    return distance;
  };
  // Between thin lenses, the elements with a length may be far away.
  const margin = Math.min(Math.max(reach(-1), reach(1), length), whole / 8);
  const half = shown ? (shown[1] - shown[0]) / 2 : length / 2 + margin;
  const isShown = shown && [s, s - whole].some((end) => end >= shown[0] && end - length <= shown[1]);
  const [from, to] = isShown ? shown : [s - length / 2 - half, s - length / 2 + half];
  if (to <= 0) return { range: [from, to], unwrapping: { cut: (from + whole) / 2, circumference: whole } };
  if (!isRing(lattice) || to - from >= whole) return { range: [Math.max(0, from), Math.min(whole, to)] };
  return stretchOfRing(from < 0 ? from + whole : from, to > whole ? to - whole : to, whole);
}

function isRing({ options, beamline }: Lattice): boolean {
  return options.isPeriodic && beamline.isWhole;
}
