import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "impossible-beam",
  severity: "error",
  explanation:
    "BEAM is given values that are physically impossible. `energy` is the total energy and must exceed the mass; it is kept when the particle changes. MAD-X stops.",
  bad: "beam, particle=proton, energy=0.16;\n",
  good: "beam, particle=proton, energy=pmass+0.16;\n",
  check(context) {
    for (const incident of context.incidents("beam-impossible")) {
      const { attribute, bound } = incident;
      context.report(incident, {
        message: `${attribute === "energy" ? "The total energy" : quoted(attribute)} must be ${bound}. MAD-X stops.`,
      });
    }
  },
};
