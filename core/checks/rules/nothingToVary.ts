import type { Rule } from "../rule";
import { RING } from "../wording";

export const rule: Rule = {
  code: "nothing-to-vary",
  severity: "error",
  explanation: "A minimiser comes before any VARY of its MATCH. MAD-X crashes.",
  bad: `${RING}match, sequence=ring;
global, q1=0.03;
lmdif;
endmatch;
`,
  good: `${RING}match, sequence=ring;
vary, name=qf->k1, step=1e-4;
global, q1=0.03;
lmdif;
endmatch;
`,
  check(context) {
    for (const incident of context.incidents("nothing-to-vary")) {
      context.report(incident, { message: "There is no VARY before this in the MATCH. MAD-X crashes." });
    }
  },
};
