import { suggest } from "../../catalog";
import type { Rule } from "../rule";
import { didYouMean, inCaseOf, quoted, RING } from "../wording";
import { isOnlyAttribute } from "../typingSlip";

export const rule: Rule = {
  code: "swallowed-attribute",
  severity: "warning",
  explanation:
    "A word that is no attribute follows a string. A string runs on to the next attribute of the command, across commas, so the word becomes part of it, or vanishes if the string is quoted.",
  bad: `${RING}twiss, file=out, chorm;
`,
  good: `${RING}twiss, file=out, chrom;
`,
  check(context) {
    for (const incident of context.incidents("swallowed-attribute")) {
      const { argument, by, result, facts, span } = incident;
      const word = argument.name?.text ?? argument.text;
      const meant = argument.name && suggest(argument.name.key, facts.attributes.keys());
      const { hint, quickFix } = didYouMean(
        span,
        meant && inCaseOf(word, meant),
        isOnlyAttribute(word.toLowerCase(), meant, facts.attributes.keys()),
      );
      const effect = result.includes(word.toLowerCase())
        ? `silently reads ${quoted(`${by}=${result}`)}`
        : `silently drops it, after the value of ${quoted(by)}`;
      context.report(incident, {
        message: `${quoted(word)} is no attribute of ${quoted(facts.name)}. MAD-X ${effect}.${hint}`,
        quickFix,
        facts,
      });
    }
  },
};
