import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "ignored-beam-attribute",
  severity: "warning",
  explanation:
    "An attribute of BEAM has no effect. Of `energy`, `pc`, `gamma`, `beta` and `brho`, MAD-X uses the first in that order, and `ex` takes precedence over `exn`. A built-in particle keeps its own mass and charge; to set them, use `particle=ion`.",
  bad: "beam, particle=proton, pc=5, energy=10;\n",
  good: "beam, particle=proton, energy=10;\n",
  check(context) {
    for (const incident of context.incidents("beam-ignored")) {
      const { attribute, because } = incident;
      context.report(incident, { message: `MAD-X ignores ${quoted(attribute)}, since ${because}.` });
    }
  },
};
