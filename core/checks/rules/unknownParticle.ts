import { particleNames, suggest } from "../../catalog";
import type { Rule } from "../rule";
import { didYouMean, quoted } from "../wording";
import { isOnlyMeaning } from "../typingSlip";

export const rule: Rule = {
  code: "unknown-particle",
  severity: "warning",
  explanation:
    "BEAM names a particle that MAD-X does not know, and gives it no mass or no charge. MAD-X warns and uses the mass of the electron and a charge of +1. In quotes, the name must be in lower case.",
  bad: "beam, particle=protron, energy=10;\n",
  good: "beam, particle=proton, energy=10;\n",
  check(context) {
    for (const incident of context.incidents("unknown-particle")) {
      const { particle, missing, span } = incident;
      const key = particle.toLowerCase();
      const meant = particleNames.includes(key) ? key : suggest(key, particleNames);
      const { hint, quickFix } = didYouMean(span, meant, meant === key || isOnlyMeaning(key, meant, particleNames));
      context.report(incident, {
        message: `MAD-X does not know the particle ${quoted(particle)}. It warns and gives it ${missing === "mass" ? "the mass of the electron" : "a charge of +1"}.${hint}`,
        quickFix,
      });
    }
  },
};
