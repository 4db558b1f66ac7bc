import {
  endsOfRange,
  expandedNodes,
  indexOfPlace,
  sliceRange,
  textSetting,
  type ElementList,
  type Layout,
  type LayoutNode,
} from "../../model";
import { approximate, notExact, notKnown, unknown, type Caveat } from "./caveat";
import { layoutOf, type SequenceAtStep } from "./sequenceAtStep";

/** A row of MAD-X's tables: an element, or the drift that fills a gap. */
export interface Row {
  name: string;
  keyword: string;
  /** In the whole sequence. */
  index: number;
  /** Absent for an implicit drift. */
  node: LayoutNode | undefined;
  length: number;
  /** Of its exit, from the first row's entrance. */
  s: number;
  /** By how much it overlaps a neighbour; mostly 0. */
  overlap: number;
}

export interface Beamline {
  /** Those of the range that USE and TWISS name. None if the positions are not known. */
  rows: Row[];
  layout: Layout;
  isWhole: boolean;
  caveats: Caveat[];
}

export function beamlineOf(sequenceAtStep: SequenceAtStep): Beamline {
  const layout = layoutOf(sequenceAtStep);
  const caveats: Caveat[] = [];
  if (layout.unknown) caveats.push(notKnown(`the layout of ${sequenceAtStep.name}`, layout.unknown));
  else if (!(layout.length >= 0) || layout.nodes.some(({ centre, length }) => !Number.isFinite(centre + length)))
    caveats.push(
      unknown(
        "length",
        `${sequenceAtStep.name} has a length or a position that is negative or not a number`,
        sequenceAtStep.site,
      ),
    );
  if (caveats.length) return { rows: [], layout, isWhole: true, caveats };

  if (layout.basis) caveats.push(notExact(`the layout of ${sequenceAtStep.name}`, layout.basis));
  const all = withDrifts(layout, caveats);
  let rows = all;
  for (const [range, site] of [
    [sequenceAtStep.use?.range, sequenceAtStep.use?.site],
    [sequenceAtStep.twiss && textSetting(sequenceAtStep.twiss, "range"), sequenceAtStep.site],
  ] as const) {
    const part = range === undefined ? rows : inRange(all, range);
    const isInside =
      part && (rows === all || (rows.indexOf(part[0]!) >= 0 && rows.indexOf(part[0]!) + part.length <= rows.length));
    if (isInside) rows = part;
    else
      caveats.push(
        approximate("range", `the range ${range} is ignored, because each end must name exactly one place`, site),
      );
  }
  let s = 0;
  for (const row of rows) row.s = s += row.length;
  return { rows, layout, isWhole: rows.length === all.length, caveats };
}

function withDrifts(layout: Layout, caveats: Caveat[]): Row[] {
  const overlaps = new Map<LayoutNode, number>();
  for (const fault of layout.faults) {
    if (fault.kind === "overlap") {
      overlaps.set(fault.before, fault.distance).set(fault.after, fault.distance);
      const text = `${fault.before.element.name} and ${fault.after.element.name} overlap, which MAD-X does not accept`;
      caveats.push(approximate("overlap", text, fault.site));
    } else caveats.push(approximate("layout", "the sequence has an error that MAD-X does not accept", fault.site));
  }
  return expandedNodes(layout).map(({ key, node, length }, index) => ({
    index,
    name: node?.element.name ?? key,
    keyword: node ? (node.element.facts?.name ?? "") : "drift",
    node,
    length,
    s: 0,
    overlap: node ? (overlaps.get(node) ?? 0) : Math.max(-length, 0),
  }));
}

/** The row of a place such as `qf[2]`, or -1. */
export function rowOfPlace(rows: readonly Row[], place: string): number {
  return indexOfPlace(placesIn(rows), place);
}

function inRange(rows: Row[], range: string): Row[] | undefined {
  const ends = endsOfRange(placesIn(rows), range);
  return ends && sliceRange(rows, ends);
}

/** Each subsequence counts its own elements, so a place may fit several rows. Then it names none. */
function placesIn(rows: readonly Row[]): ElementList {
  return {
    length: rows.length,
    indexOf(key, occurrence) {
      const fits = ({ node }: Row): boolean => node?.element.key === key && node.placement.occurrence === occurrence;
      const row = rows.findIndex(fits);
      return row === rows.findLastIndex(fits) ? row : -1;
    },
  };
}
