import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "ignored-definition",
  severity: "warning",
  explanation:
    "An element is defined inside a sequence under a name that already exists. MAD-X warns and places the old element instead. This is reported only if the two differ.",
  bad: "q: quadrupole, l=1, k1=0.1;\ns: sequence, l=9;\nq: quadrupole, l=1, k1=0.5, at=3;\nendsequence;\n",
  good: "q: quadrupole, l=1, k1=0.1;\ns: sequence, l=9;\nq2: quadrupole, l=1, k1=0.5, at=3;\nendsequence;\n",
  check(context) {
    for (const incident of context.incidents("ignored-definition")) {
      const { kept, attribute } = incident;
      const message = `${quoted(kept.name)} already exists, with a different ${attribute === "class" ? "class" : quoted(attribute)}. MAD-X warns and places the old element.`;
      context.report(incident, { message, cause: attribute, related: [[kept.site, "It is defined here"]] });
    }
  },
};
