import { GAP_TOLERANCE, type Layout, type LayoutNode } from "./layout";
import type { ElementList } from "./range";

/** A node of MAD-X's expanded sequence, and a row of its tables: an element, or the drift that fills a gap. */
export interface ExpandedNode {
  readonly key: string;
  /** Absent for an implicit drift. */
  readonly node: LayoutNode | undefined;
  readonly length: number;
}

const expanded = new WeakMap<Layout, readonly ExpandedNode[]>();

export function expandedNodes(layout: Layout): readonly ExpandedNode[] {
  let nodes = expanded.get(layout);
  if (!nodes) expanded.set(layout, (nodes = withDrifts(layout)));
  return nodes;
}

function withDrifts(layout: Layout): ExpandedNode[] {
  const all: ExpandedNode[] = [];
  let drifts = 0;
  layout.nodes.forEach((node, index) => {
    const before = layout.nodes[index - 1];
    const gap = before ? node.centre - node.length / 2 - (before.centre + before.length / 2) : 0;
    // A negative drift keeps all that follows an overlap in its place.
    if (gap > GAP_TOLERANCE || (gap < -GAP_TOLERANCE && Math.abs(gap + layout.length) >= GAP_TOLERANCE))
      all.push({ key: `drift_${drifts++}`, node: undefined, length: gap });
    all.push({ key: node.element.key, node, length: node.length });
  });
  return all;
}

/** Each subsequence counts its own elements, so a place may fit several nodes. MAD-X takes the first. */
export function elementListOf(nodes: readonly ExpandedNode[]): ElementList {
  return {
    length: nodes.length,
    indexOf: (key, occurrence) =>
      nodes.findIndex((each) => each.key === key && (each.node?.placement.occurrence ?? 0) === occurrence),
  };
}
