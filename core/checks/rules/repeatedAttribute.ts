import { placeOf } from "../../model";
import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "repeated-attribute",
  severity: "warning",
  explanation: "An attribute is given twice in one statement. MAD-X silently uses the last value.",
  bad: "qf: quadrupole, l=1, k1=0.1, k1=0.2;\n",
  good: "qf: quadrupole, l=1, k1=0.2;\n",
  check(context) {
    for (const incident of context.incidents("repeated-attribute")) {
      const { attribute, first, last, site } = incident;
      const isSame =
        first.text.toLowerCase() === last.text.toLowerCase() &&
        first.negated === last.negated &&
        first.operator === last.operator;
      const message = `${quoted(attribute)} is given twice${isSame ? ", with the same value." : ". MAD-X silently uses this one."}`;
      context.report(incident, {
        message,
        severity: isSame ? "hint" : "warning",
        related: [[placeOf(site, first), "The first is here"]],
      });
    }
  },
};
