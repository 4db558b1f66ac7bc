import type { Rule } from "../rule";
import { quoted } from "../wording";
import { formatNumber } from "../../numerics";

export const rule: Rule = {
  code: "element-length",
  severity: "error",
  explanation:
    "An element has a length that its class does not allow. A bend needs a length, a marker must not have one, and a placed element must not have a negative length. A multipole is always thin, even with `l`; `lrad` is the length for radiation.",
  bad: "mb: sbend, angle=0.1;\n",
  good: "mb: sbend, l=2, angle=0.1;\n",
  check(context) {
    for (const incident of context.incidents("element-length")) {
      const { element, fault } = incident;
      const name = quoted(element.name);
      if (fault === "thick-multipole")
        context.report(incident, {
          message: `A multipole is thin. MAD-X warns and ignores the length of ${name}.`,
          severity: "warning",
          cause: fault,
        });
      else
        context.report(incident, {
          message:
            fault === "zero-bend"
              ? `The bend ${name} has a length of 0 when it is defined. MAD-X stops.`
              : `The marker ${name} has a length. MAD-X stops.`,
        });
    }
    for (const incident of context.incidents("layout")) {
      const { fault, neededBy } = incident;
      if (fault.kind !== "negative-length") continue;
      context.report(incident, {
        message: `${quoted(fault.element.name)} has a length of ${formatNumber(fault.length)} m. MAD-X stops.`,
        related: [[neededBy, "The sequence is expanded here"]],
      });
    }
  },
};
