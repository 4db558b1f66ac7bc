import type { Rule } from "../rule";

export const rule: Rule = {
  code: "long-name",
  severity: "error",
  explanation:
    "A name is longer than MAD-X can hold. An element's may have 45 characters, or MAD-X stops. A variable's may have 47, or it silently reads 0.",
  bad: "nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn: marker;\n",
  good: "nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn: marker;\n",
  check(context) {
    for (const incident of context.incidents("long-name")) {
      const { word, limit, of } = incident;
      const outcome = of === "element" ? "MAD-X stops." : "MAD-X silently reads it as 0, or crashes.";
      context.report(incident, {
        message: `This name has ${word.key.length} characters, and ${of === "element" ? "an element's" : "a variable's"} may have ${limit}. ${outcome}`,
      });
    }
  },
};
