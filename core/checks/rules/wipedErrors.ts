import type { Rule } from "../rule";
import { RING } from "../wording";

export const rule: Rule = {
  code: "wiped-errors",
  severity: "warning",
  explanation:
    "USE comes after EALIGN, EFCOMP or SETERR, before any command has used the errors. USE expands the sequence again, which silently discards them.",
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
        message: "This USE silently discards the assigned errors before any command has used them.",
        related: [[assigned, "They are assigned here"]],
      });
    }
  },
};
