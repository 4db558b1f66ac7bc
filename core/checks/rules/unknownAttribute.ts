import type { Rule } from "../rule";
import { didYouMean, inCaseOf, insertion, quoted, replacement, safe } from "../wording";
import { isOnlyAttribute, suggestAttribute } from "../typingSlip";

export const rule: Rule = {
  code: "unknown-attribute",
  severity: "error",
  explanation:
    "The command or class has no such attribute. MAD-X stops. Attributes cannot be abbreviated, and `&` does not continue a line.",
  bad: "qf: quadrupole, l=1, tlit=0.1;\n",
  good: "qf: quadrupole, l=1, tilt=0.1;\n",
  check(context) {
    for (const incident of context.incidents("unknown-attribute")) {
      const { word, facts, span, site } = incident;
      const needed = ["text", "file", "sequence"].find((name) => facts.attributes.has(name));
      const isBareValue =
        site.statement.kind === "command" &&
        site.statement.arguments[0]?.start === span.start &&
        !site.statement.arguments[0].operator;
      const text = site.file.text.slice(site.base + span.start, site.base + span.end);
      const meant = /^\w+$/.test(word) ? suggestAttribute(word, facts) : undefined;
      if (word.startsWith("&")) {
        const mark = { start: span.start, end: span.start + 1 };
        context.report(
          { site, span: mark },
          {
            message:
              "`&` does not continue a line. It is not needed, because a statement continues up to its `;`. MAD-X stops.",
            quickFix: safe(replacement("Remove `&`", mark, "")),
          },
        );
      } else if (
        needed &&
        isBareValue &&
        !meant &&
        (/^["']/.test(word) || facts.name === "use" || facts.name === "call")
      ) {
        context.report(incident, {
          message: `${quoted(facts.name)} needs \`${needed}=\` before this. MAD-X stops.`,
          quickFix: {
            ...insertion(`Add \`${needed}=\``, span.start, `${needed}=`),
            isSafe: ["call", "print", "use"].includes(facts.name),
          },
        });
      } else {
        const { hint, quickFix } = didYouMean(
          span,
          meant && inCaseOf(text, meant),
          isOnlyAttribute(word, meant, facts.attributes.keys()),
        );
        const cause = /^[a-z]\w*$/.test(word)
          ? `${quoted(facts.name)} has no attribute ${quoted(word)}`
          : `${quoted(facts.name)} expects the name of an attribute here`;
        context.report(incident, {
          message: `${cause}. MAD-X stops.${hint}`,
          quickFix,
          facts,
          cause: `${facts.name} ${word}`,
        });
      }
    }
    for (const incident of context.incidents("shared-element")) {
      const { span } = incident;
      context.report(incident, {
        message: "`shared` is for sequences only. Before an element it stops MAD-X.",
        quickFix: replacement("Remove `shared`", { ...span, end: span.end + 1 }, ""),
      });
    }
  },
};
