import { deferredNames } from "../deferredNames";
import type { Rule } from "../rule";
import { quoted } from "../wording";

const MAX_SEPARATE_HINTS = 50;

export const rule: Rule = {
  code: "unset-knob",
  severity: "hint",
  explanation:
    "A `:=` expression uses a variable that the job never sets, so it is 0. That is how lattices leave a corrector off, so this is only a hint. Where there are many, they are folded into one for each file.",
  bad: "hc: hkicker, kick:=acbh;\n",
  good: "hc: hkicker, kick:=acbh;\nacbh = 1e-5;\n",
  check(context) {
    const knobs = [...deferredNames(context.model).unset.values()].filter(({ meant }) => !meant);
    const isMany = knobs.length > MAX_SEPARATE_HINTS;
    const files = new Set<string>();
    for (const {
      uses: [use],
    } of knobs) {
      const { site, span } = use!;
      if (isMany && files.has(site.file.path)) continue;
      files.add(site.file.path);
      const others = isMany ? ` So are ${knobs.length - 1} other knobs of this job.` : "";
      context.report(use!, { message: `${quoted(span.text)} is never set, and so is 0.${others}` });
    }
  },
};
