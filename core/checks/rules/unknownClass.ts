import { editDistance, elementClassNames, suggest } from "../../catalog";
import type { Rule } from "../rule";
import { nearestElement } from "../nearestElement";
import { didYouMean, inCaseOf, quoted } from "../wording";
import { isOnlyMeaning } from "../typingSlip";

export const rule: Rule = {
  code: "unknown-class",
  severity: "error",
  explanation:
    "An element is defined from a class or element that does not exist at that point. MAD-X stops. Class names cannot be abbreviated.",
  bad: "qf: quadrupol, l=1;\n",
  good: "qf: quadrupole, l=1;\n",
  check(context) {
    const { model } = context;
    const classes = [...elementClassNames(), "sequence", "line", "macro", "beta0"];
    for (const incident of context.incidents("unknown-class")) {
      const { word, mayExist } = incident;
      const { key, text } = word;
      const builtIn = suggest(key, classes);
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
      const meant = builtIn ? inCaseOf(text, builtIn) : nearestElement(model, key);
      const isSafe = !mayExist && !!builtIn && isOnlyMeaning(key, builtIn, [...classes, ...model.elements.keys()]);
      const { hint, quickFix } = didYouMean(word, later ? undefined : meant, isSafe);
      let cause = `There is no class or element ${quoted(text)}`;
      if (later) cause = `${quoted(text)} is not defined yet`;
      else if (model.sequences.has(key) || model.lines.has(key))
        cause = `${quoted(text)} is a sequence or line, not a class`;
      context.report(incident, {
        message: `${cause}. MAD-X stops.${hint}`,
        quickFix,
        cause: key,
        related: [[later, "It is defined here"]],
      });
    }
  },
};
