import { deferredNames, deferredUses } from "../deferredNames";
import type { Rule } from "../rule";
import { quoted } from "../wording";

const MAX_SEPARATE_HINTS = 50;

export const rule: Rule = {
  code: "unset-knob",
  severity: "hint",
  explanation:
    "A `:=` expression uses a variable that the job never sets, so it is 0. That is how lattices leave a corrector off, so this is only a hint. If there are many, they are combined into one hint for each file.",
  bad: "hc: hkicker, kick:=acbh;\n",
  good: "hc: hkicker, kick:=acbh;\nacbh = 1e-5;\n",
  check(context) {
    const knobs = [...deferredNames(context.model).unset].filter(([, { meant }]) => !meant);
    const isMany = knobs.length > MAX_SEPARATE_HINTS;
    const files = new Set<string>();
    for (const [key, { site }] of knobs) {
      if (isMany && files.has(site.file.path)) continue;
      files.add(site.file.path);
      const others = isMany ? ` The same is true for ${knobs.length - 1} other knobs of this job.` : "";
      const use = deferredUses(context.model, key)[0]!;
      context.report(use, { message: `${quoted(use.span.text)} is never set, so it is 0.${others}` });
    }
  },
};
