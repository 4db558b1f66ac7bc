import type { Rule } from "../rule";
import { quoted, RING } from "../wording";

export const rule: Rule = {
  code: "redefined-in-use",
  severity: "error",
  explanation:
    "An element is redefined after USE has expanded a sequence that holds it, and no new USE follows. The expansion points to the destroyed element, so MAD-X crashes or computes nonsense. An update with a comma is safe.",
  bad: `${RING}qf: quadrupole, l=1, k1=0.31;
twiss;
`,
  good: `${RING}qf, k1=0.31;
twiss;
`,
  check(context) {
    for (const incident of context.incidents("stale-element")) {
      const { element, neededBy } = incident;
      const message = `${quoted(element)} is in a sequence that is in use. After this redefinition MAD-X crashes or computes nonsense, unless USE is repeated.`;
      context.report(incident, { message, related: [[neededBy, "The old expansion is needed here"]] });
    }
  },
};
