import { elementClassNames } from "../../catalog/catalog";
import { editDistance, suggest } from "../../catalog/suggest";
import type { Rule } from "../rule";
import { didYouMean, inCaseOf, quoted } from "../wording";

export const rule: Rule = {
  code: "unknown-class",
  severity: "error",
  explanation:
    "An element is defined from a class or element that does not exist at that point. MAD-X stops. Class names cannot be abbreviated.",
  bad: "qf: quadrupol, l=1;\n",
  good: "qf: quadrupole, l=1;\n",
  check(context) {
    const { model } = context;
    for (const incident of context.incidents("unknown-class")) {
      const { word, mayExist } = incident;
      const { key, text } = word;
      const builtIn = suggest(key, [...elementClassNames(), "sequence", "line", "macro", "beta0"]);
      // Unseen text may define `sextupole2` or `dkicker`, but hardly `sextupol`.
      const isSlip =
        builtIn !== undefined &&
        builtIn.length >= 7 &&
        !key.includes(builtIn) &&
        !/kicker|monitor|\d|_/.test(key) &&
        editDistance(key, builtIn, 2) <= 2 &&
        key.length >= builtIn.length - 1;
      if (mayExist && !isSlip) continue;
      const later = model.elements.get(key)?.site;
      const own = builtIn ?? model.elements.get(suggest(key, model.elements.keys()) ?? "")?.name;
      const { hint, quickFix } = didYouMean(word, later ? undefined : builtIn ? inCaseOf(text, builtIn) : own);
      const cause = later
        ? `${quoted(text)} is not defined yet`
        : model.sequences.has(key) || model.lines.has(key)
          ? `${quoted(text)} is a sequence or line, not a class`
          : `There is no class or element ${quoted(text)}`;
      context.report(incident, {
        message: `${cause}. MAD-X stops.${hint}`,
        quickFix,
        cause: key,
        related: [[later, "It is defined here"]],
      });
    }
  },
};
