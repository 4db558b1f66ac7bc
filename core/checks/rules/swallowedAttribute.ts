import { suggest } from "../../catalog";
import type { Rule } from "../rule";
import { didYouMean, inCaseOf, quoted, RING } from "../wording";
import { isOnlyAttribute } from "../typingSlip";

export const rule: Rule = {
  code: "swallowed-attribute",
  severity: "warning",
  explanation:
    "A string is followed by a word that is not an attribute. A string continues up to the next attribute of the command, even across commas. So the word becomes part of the string, or is dropped if the string is in quotes.",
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
        message: `${quoted(word)} is not an attribute of ${quoted(facts.name)}. MAD-X ${effect}.${hint}`,
        quickFix,
        facts,
      });
    }
  },
};
