import type { Rule } from "../rule";

export const rule: Rule = {
  code: "division-by-zero",
  severity: "warning",
  explanation: "A divisor is 0 when MAD-X computes it. MAD-X warns and uses 0 as the result of the division.",
  bad: "n = 0;\nangle = twopi / n;\n",
  good: "n = 8;\nangle = twopi / n;\n",
  check(context) {
    // A divisor that is simply unset has a finding of its own.
    const unset = new Set(context.incidents("unset-read").map(({ word }): object => word));
    for (const incident of context.incidents("division-by-zero")) {
      const { readBy, site, span } = incident;
      if (unset.has(span)) continue;
      const text = site.file.text.slice(site.base + span.start, site.base + span.end);
      context.report(incident, {
        message: "This divisor is 0. MAD-X warns and uses 0 as the result of the division.",
        cause: text.toLowerCase(),
        related: readBy === site ? [] : [[readBy, "It is computed here"]],
      });
    }
  },
};
