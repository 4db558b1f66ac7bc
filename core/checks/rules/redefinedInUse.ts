import type { Rule } from "../rule";
import { quoted, RING } from "../wording";

export const rule: Rule = {
  code: "redefined-in-use",
  severity: "error",
  explanation:
    "An element is redefined after USE has expanded a sequence that contains it, and USE is not repeated. The expanded sequence still points to the deleted element, so MAD-X crashes or computes wrong results. An update with a comma is safe.",
  bad: `${RING}qf: quadrupole, l=1, k1=0.31;
twiss;
`,
  good: `${RING}qf, k1=0.31;
twiss;
`,
  check(context) {
    for (const incident of context.incidents("stale-element")) {
      const { element, neededBy } = incident;
      const message = `${quoted(element)} is in a sequence that is in use. After this redefinition MAD-X crashes or computes wrong results, unless USE is repeated.`;
      context.report(incident, { message, related: [[neededBy, "The old expanded sequence is used here"]] });
    }
  },
};
