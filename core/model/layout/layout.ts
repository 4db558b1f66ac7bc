import type { Span } from "../../../grammars/madx";
import type { Element, Placement, Quantity, Sequence } from "../entities";
import { MAX_LAYOUT_SIZE } from "../limits";
import type { Scope } from "../scope";
import type { Site } from "../site";
import { estimatedOr, Unknown, type Basis } from "../value";
import { placedElement, Positions, splitOccurrence, type PositionFault } from "./positions";

/** MAD-X lets elements overlap by this much, and makes no drift of a gap this small. */
export const GAP_TOLERANCE = 1e-6;

/** An element in its place. The drifts between them are left implicit. A position that is unknown is NaN. */
export interface LayoutNode {
  element: Element;
  placement: Placement;
  centre: number;
  length: number;
}

export type LayoutFault = { site: Site; span: Span } & (
  | { kind: "overlap"; before: LayoutNode; after: LayoutNode; distance: number; sequence: Sequence }
  | { kind: "negative-length"; element: Element; length: number }
  | { kind: PositionFault["kind"]; name: string; sequence: Sequence }
  | { kind: "unknown-member" | "circular-member" | "braced-member" | "zero-count" | "too-large"; name: string }
);

/** A sequence as USE expands it. */
export class Layout {
  private counts: Map<string, number> | undefined;
  private firstWithoutClass: [LayoutNode | undefined] | undefined;

  constructor(
    /** In the order written, with the markers at the ends of the sequence and of each subsequence. */
    readonly nodes: readonly LayoutNode[],
    readonly length: number,
    readonly faults: readonly LayoutFault[],
    /** Why some positions are NaN, or nodes are missing. */
    readonly unknown: Unknown | undefined,
    /** Why some positions are not exact. Then no fault of the geometry is certain, and none is listed. */
    readonly basis?: Basis | undefined,
  ) {}

  /** Why the class of one of its elements is not known. */
  get unknownClass(): Unknown | undefined {
    return (this.firstWithoutClass ??= [this.nodes.find(({ element }) => !element.facts)])[0]?.element.unknown;
  }

  /** Whether it holds `name` or `name[2]`. */
  has(name: string): boolean {
    const { key, occurrence } = splitOccurrence(name);
    return occurrence >= 1 && occurrence <= this.count(key);
  }

  count(key: string): number {
    if (!this.counts) {
      this.counts = new Map();
      for (const { element } of this.nodes) this.counts.set(element.key, (this.counts.get(element.key) ?? 0) + 1);
    }
    return this.counts.get(key) ?? 0;
  }
}

export function markerPlacement(key: string, site: Site, at: Quantity): Placement {
  return {
    key,
    isSequence: false,
    occurrence: 1,
    site,
    at,
    from: undefined,
    lengthWhenPlaced: 0,
    misalignment: undefined,
  };
}

/** Expands a sequence with the lengths and positions that hold in the scope. FLATTEN keeps only the centres. */
export function layOut(scope: Scope, sequence: Sequence, isForFlatten = false): Layout {
  const positions = new Positions(scope);
  const nodes: LayoutNode[] = [];
  const faults: LayoutFault[] = [];
  const length = positions.known(scope.resolve(sequence.length));
  const open: Sequence[] = [];

  const expand = (current: Sequence, shift: (centre: number) => number): void => {
    const unknown = current.unknown ?? scope.staleSince(current.step);
    if (unknown) return void positions.known(unknown);
    open.push(current);
    for (const placement of current.placements) {
      const { key, site } = placement;
      const inner = placement.isSequence ? scope.sequence(key) : undefined;
      const element = placement.isSequence ? undefined : placedElement(scope, placement);
      let size = element ? positions.known(scope.number(element, "l")) : positions.length(placement);
      // MAD-X does not refresh the lengths inside a subsequence, and what it then computes is not the lattice written.
      const needsLength = !isForFlatten || !element || current.toCentre !== 0;
      if (open.length > 1 && needsLength && size !== estimatedOr(placement.lengthWhenPlaced, NaN))
        size = positions.known(
          new Unknown("mistake", `the length of ${key} changed after it was placed in a subsequence`, site),
        );
      const isEnd = open.length === 1 && placement === current.placements.at(-1);
      const centre = shift(isEnd && size === 0 ? length : positions.centre(current, placement, size));
      if (nodes.length >= MAX_LAYOUT_SIZE || (inner && open.includes(inner))) {
        if (!faults.length)
          faults.push({
            kind: nodes.length >= MAX_LAYOUT_SIZE ? "too-large" : "circular-member",
            site,
            span: site.statement,
            name: key,
          });
        return void positions.known(new Unknown("limit", "the sequence is too large", site));
      }
      if (element) nodes.push({ element, placement, centre, length: size });
      if (!inner) continue;
      const at = inner.refpos === undefined ? centre : centre - current.toCentre * size;
      const anchor = positions.anchor(inner);
      expand(inner, (position) => at + position - anchor);
    }
    open.pop();
  };
  expand(sequence, (centre) => centre);

  for (const { kind, placement, sequence: owner } of positions.faults) {
    const site = placement?.site ?? owner.site;
    faults.push({
      kind,
      site,
      span: argumentSpan(site, placement ? "from" : "refpos"),
      name: placement?.from ?? owner.refpos ?? "",
      sequence: owner,
    });
  }
  if (!positions.estimate) findGeometryFaults(scope, sequence, nodes, length, faults);
  return new Layout(nodes, length, faults, positions.unknown, positions.estimate);
}

function argumentSpan({ statement }: Site, attribute: string): Span {
  if (statement.kind !== "command") return statement.kind === "line" ? statement.name : statement;
  return statement.arguments.findLast(({ name }) => name?.key === attribute) ?? statement.label ?? statement.head;
}

function findGeometryFaults(
  scope: Scope,
  sequence: Sequence,
  nodes: readonly LayoutNode[],
  length: number,
  faults: LayoutFault[],
): void {
  for (let index = 1; index < nodes.length; index++) {
    const before = nodes[index - 1]!;
    const after = nodes[index]!;
    if (after.length < 0) {
      const site = scope.setting(after.element, "l")?.site ?? after.placement.site;
      faults.push({
        kind: "negative-length",
        site,
        span: argumentSpan(site, "l"),
        element: after.element,
        length: after.length,
      });
    }
    const gap = after.centre - after.length / 2 - (before.centre + before.length / 2);
    if (!(gap < -GAP_TOLERANCE) || Math.abs(gap + length) < GAP_TOLERANCE || before.length < 0 || after.length < 0)
      continue;
    // The later statement made the overlap, unless it only marks the end.
    const isMarker = ({ element }: LayoutNode): boolean =>
      element.key.endsWith("$end") || element.key.endsWith("$start");
    const blamed =
      isMarker(after) || (!isMarker(before) && before.placement.site.step > after.placement.site.step) ? before : after;
    const holder = isMarker(blamed)
      ? sequence.placements.findLast(
          ({ key, isSequence }) =>
            isSequence && [before, after].some(({ element }) => element.key.startsWith(`${key}$`)),
        )
      : undefined;
    const { site } = holder ?? blamed.placement;
    faults.push({ kind: "overlap", site, span: argumentSpan(site, "at"), before, after, distance: -gap, sequence });
  }
}
