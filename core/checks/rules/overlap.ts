import type { LayoutFault, LayoutNode } from "../../model";
import type { Rule } from "../rule";
import { quoted } from "../wording";
import { formatNumber } from "../../numerics";

export const rule: Rule = {
  code: "overlap",
  severity: "error",
  explanation:
    "Two elements overlap by more than a micrometre, or one reaches past an end of its sequence. MAD-X stops at USE with a negative drift. Elements must be written in order, `from` is measured from the centre regardless of `refer`, and an RBEND occupies its arc length.",
  bad: "q: quadrupole, l=1;\ns: sequence, l=5;\nq1: q, at=1;\nq2: q, at=1.5;\nendsequence;\nbeam;\nuse, sequence=s;\n",
  good: "q: quadrupole, l=1;\ns: sequence, l=5;\nq1: q, at=1;\nq2: q, at=2;\nendsequence;\nbeam;\nuse, sequence=s;\n",
  check(context) {
    for (const incident of context.incidents("layout")) {
      const { fault, neededBy, site } = incident;
      if (fault.kind !== "overlap") continue;
      const other = fault.before.placement.site === site ? fault.after : fault.before;
      const arc = [fault.before, fault.after].some(({ element }) => element.facts?.name === "rbend")
        ? " An RBEND occupies its arc length, which is longer than its `l`."
        : "";
      context.report(incident, {
        message: `${describe(fault)} MAD-X stops at USE.${arc}`,
        related: [
          [other.placement.site, `${other.element.name} is placed here`],
          [neededBy, "The sequence is expanded here"],
        ],
      });
    }
  },
};

function describe({ before, after, distance }: Extract<LayoutFault, { kind: "overlap" }>): string {
  const nameOf = ({ element }: LayoutNode): string => quoted(element.name.replace(/\$(start|end)$/, ""));
  const isEdge = (node: LayoutNode, edge: string): boolean => node.element.key.endsWith(edge);
  const metres = `${formatNumber(distance, 6)} m`;
  if (isEdge(after, "$end")) return `${nameOf(before)} reaches ${metres} past the end of ${nameOf(after)}.`;
  if (isEdge(before, "$start")) return `${nameOf(after)} starts ${metres} before the start of ${nameOf(before)}.`;
  if (distance > before.length + after.length && !isEdge(before, "$end") && !isEdge(after, "$start")) {
    return `${nameOf(after)} is written after ${nameOf(before)} but lies before it: the drift between them is -${metres}.`;
  }
  return `${nameOf(before)} and ${nameOf(after)} overlap by ${metres}.`;
}
