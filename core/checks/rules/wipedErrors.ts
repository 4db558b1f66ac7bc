import type { Rule } from "../rule";
import { RING } from "../wording";

export const rule: Rule = {
  code: "wiped-errors",
  severity: "warning",
  explanation:
    "USE follows EALIGN, EFCOMP or SETERR before anything has read the errors. USE expands the sequence anew, which silently discards them.",
  bad: `${RING}select, flag=error, class=quadrupole;
ealign, dx=1e-3;
use, sequence=ring;
twiss;
`,
  good: `${RING}select, flag=error, class=quadrupole;
ealign, dx=1e-3;
twiss;
`,
  check(context) {
    for (const incident of context.incidents("wiped-errors")) {
      const { assigned } = incident;
      context.report(incident, {
        message: "This USE silently discards the assigned errors, which nothing has read.",
        related: [[assigned, "They are assigned here"]],
      });
    }
  },
};
