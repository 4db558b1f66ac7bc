import type { Rule } from "../rule";
import { quoted, wrapping, safe } from "../wording";

export const rule: Rule = {
  code: "unbraced-array",
  severity: "warning",
  explanation:
    "A list without braces comes before one with braces. MAD-X silently gives the first attribute the second list, and skips everything between them.",
  bad: "m: multipole, knl=0, 0.1, ksl={0, 0.2};\n",
  good: "m: multipole, knl={0, 0.1}, ksl={0, 0.2};\n",
  check(context) {
    for (const incident of context.incidents("unbraced-array")) {
      const { attribute, other, span } = incident;
      context.report(incident, {
        message: `This list has no braces, so MAD-X silently gives ${quoted(attribute)} the list of ${quoted(other)}.`,
        quickFix: safe(wrapping("Add braces", span, "{", "}")),
      });
    }
  },
};
