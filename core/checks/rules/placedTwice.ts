import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "placed-twice",
  severity: "error",
  explanation:
    "One name is defined twice in a sequence. MAD-X stops. To place an element again, write its name without a class.",
  bad: "s: sequence, l=5;\nm: marker, at=1;\nm: marker, at=2;\nendsequence;\n",
  good: "s: sequence, l=5;\nm: marker, at=1;\nm, at=2;\nendsequence;\n",
  check(context) {
    for (const incident of context.incidents("placed-twice")) {
      const { word, first } = incident;
      context.report(incident, {
        message: `${quoted(word.text)} is already in this sequence, and cannot be defined in it again. MAD-X stops.`,
        related: [[first, "It is placed here"]],
      });
    }
  },
};
