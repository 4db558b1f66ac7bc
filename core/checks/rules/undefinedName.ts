import { deferredNames, deferredUses } from "../deferredNames";
import { isEverSet, Misspellings } from "../misspelling";
import type { Rule } from "../rule";
import { sharedCauses } from "../unsetReads";
import { didYouMean, quoted } from "../wording";

export const rule: Rule = {
  code: "undefined-name",
  severity: "warning",
  explanation:
    "The job reads a variable that it never sets. MAD-X silently uses 0. A switch that is only tested in a condition is normal practice, and is reported as a hint unless it looks misspelt. Nothing is reported after a missing file, or in a partial script that belongs to no known job.",
  bad: "length = 2;\na = lenght * 3;\n",
  good: "length = 2;\na = length * 3;\n",
  check(context) {
    const { model } = context;
    const misspellings = new Misspellings(model);
    const causes = sharedCauses(context.incidents("unset-read"));
    for (const incident of context.incidents("unset-read")) {
      const { word, site } = incident;
      const { key, text } = word;
      if (isEverSet(model, key)) continue;
      const isSwitch = "condition" in site.statement || model.unexecutedNames.has(key);
      const meant = misspellings.meantBy(key, !isSwitch);
      const { hint, quickFix } = didYouMean(word, meant?.name);
      let note = model.elements.has(key)
        ? ` To read an attribute of an element, write for example ${quoted(`${text}->l`)}.`
        : hint;
      if (key === "true" || key === "false") note = " Expressions cannot use `true` or `false`.";
      const never = model.unexecutedNames.has(key) ? "is set only in code that does not run" : "is never set";
      const message = `${quoted(text)} ${never}. MAD-X silently reads it as 0.${note}`;
      const isHarmless = isSwitch && !meant && key !== "true";
      context.report(incident, {
        message,
        quickFix,
        cause: meant ? key : causes.get(incident),
        severity: isHarmless ? "hint" : "warning",
        related: [[meant?.site, `${meant?.name} is set here`]],
      });
    }
    for (const [key, { meant }] of deferredNames(model).unset) {
      for (const use of meant ? deferredUses(model, key) : []) {
        const { hint, quickFix } = didYouMean(use.span, meant!.name);
        context.report(use, {
          message: `${quoted(use.span.text)} is never set. MAD-X silently reads it as 0.${hint}`,
          quickFix,
          cause: key,
          related: [[meant!.site, `${meant!.name} is set here`]],
        });
      }
    }
  },
};
