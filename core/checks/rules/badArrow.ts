import type { AttributeName } from "../../../grammars/madx";
import { arrowFault, Scope, type ArrowFault, type Model } from "../../model";
import { deferredNames } from "../deferredNames";
import type { Report, Rule } from "../rule";
import { nearestElement } from "../nearestElement";
import { didYouMean, quoted } from "../wording";
import { suggestAttribute } from "../typingSlip";

export const rule: Rule = {
  code: "bad-arrow",
  severity: "warning",
  explanation:
    "`owner->attribute` does not refer to what it seems to. MAD-X silently reads 0, or assigns nothing. Every name that starts with `beam` means the beam, and the beam of a sequence is `beam%name`.",
  bad: "q: quadrupole, l=2;\na = q->length;\n",
  good: "q: quadrupole, l=2;\na = q->l;\n",
  check(context) {
    const { model, scope } = context;
    for (const incident of context.incidents("bad-arrow")) {
      const { name, assigned, site } = incident;
      const fault = arrowFault(new Scope(model, site.step), name, assigned);
      if (fault) context.report(incident, describe(model, name, fault, assigned));
    }
    for (const use of deferredNames(model).arrows) {
      const fault = arrowFault(scope, use.span, false);
      if (fault) context.report(use, describe(model, use.span, fault, false));
    }
  },
};

function describe(model: Model, { owner, attribute }: AttributeName, fault: ArrowFault, assigned: boolean): Report {
  const outcome = assigned ? "MAD-X silently assigns nothing." : "MAD-X silently reads 0.";
  const cause = `${owner.key}->${fault.kind === "no-owner" ? "" : attribute.key}`;
  switch (fault.kind) {
    case "no-owner": {
      const later = model.elements.get(owner.key)?.site ?? model.blocks.get(owner.key)?.site;
      const isSequence = model.sequences.has(owner.key) || model.lines.has(owner.key);
      const { hint, quickFix } = didYouMean(owner, later || isSequence ? undefined : nearestElement(model, owner.key));
      let what = `There is no element ${quoted(owner.text)}`;
      if (later) what = `${quoted(owner.text)} is not defined yet`;
      else if (isSequence) what = "`->` does not work on a sequence or line";
      return { message: `${what}. ${outcome}${hint}`, quickFix, cause, related: [[later, "It is defined here"]] };
    }
    case "no-attribute": {
      const meant = suggestAttribute(attribute.key, fault.facts);
      const { hint, quickFix } = didYouMean(attribute, meant);
      return {
        message: `${quoted(fault.facts.name)} has no attribute ${quoted(attribute.text)}. ${outcome}${hint}`,
        quickFix,
        cause,
      };
    }
    case "not-number":
      return {
        message: `\`->\` works only for single numbers, and ${quoted(attribute.text)} is not a single number. ${outcome}`,
        cause,
      };
    case "element-named-beam":
      return {
        message: `Every name that starts with \`beam\` means the beam here, so this does not refer to the element ${quoted(owner.text)}.`,
        cause,
      };
    case "other-beam": {
      // Who writes `beam%` elsewhere knows the difference.
      const isAware = owner.key === "beam" && [...model.files.values()].some(({ file }) => /beam%/i.test(file.text));
      const { hint, quickFix } = didYouMean(owner, `beam%${fault.sequences[0]}`);
      return {
        message: `This reads the default beam, 1 GeV positrons, since BEAM was given only for a sequence.${hint}`,
        quickFix,
        cause: owner.key,
        severity: isAware ? "hint" : "warning",
      };
    }
  }
}
