import type { Rule } from "../rule";

export const rule: Rule = {
  code: "long-name",
  severity: "error",
  explanation:
    "A name is too long for MAD-X. If an element name has more than 45 characters, MAD-X stops. If a variable name has more than 47, MAD-X silently reads the variable as 0.",
  bad: "nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn: marker;\n",
  good: "nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn: marker;\n",
  check(context) {
    for (const incident of context.incidents("long-name")) {
      const { word, limit, of } = incident;
      const outcome = of === "element" ? "MAD-X stops." : "MAD-X silently reads it as 0, or crashes.";
      context.report(incident, {
        message: `This name has ${word.key.length} characters, and ${of === "element" ? "an element" : "a variable"} name may have at most ${limit}. ${outcome}`,
      });
    }
  },
};
