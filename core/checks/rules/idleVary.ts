import { dependenciesOf, textSetting, valueSpan } from "../../model";
import { Misspellings } from "../misspelling";
import type { Rule } from "../rule";
import { didYouMean, quoted, RING } from "../wording";

const MATCH = "match, sequence=ring;\nvary, name=kf, step=1e-4;\nglobal, q1=0.03;\nlmdif;\nendmatch;\n";

export const rule: Rule = {
  code: "idle-vary",
  severity: "warning",
  explanation:
    "VARY names a variable that no `:=` expression uses. MAD-X varies it, and nothing follows. Most often the element took its value with `=`, or the name is misspelt.",
  bad: `${RING}kf = 0.3;\nqf, k1=kf;\n${MATCH}`,
  good: `${RING}kf = 0.3;\nqf, k1:=kf;\n${MATCH}`,
  check(context) {
    const { model } = context;
    if (model.incompleteFrom) return;
    const graph = dependenciesOf(model);
    const isAssembled = model.commands.some(({ name }) => name === "add2expr");
    let usesMacros = false;
    for (const run of isAssembled ? [] : model.commands) {
      if (run.name === "match")
        usesMacros = run.settings.has("use_macro") || run.settings.has("use_ptcknob") || run.settings.has("deltap");
      const key = run.name === "vary" && !usesMacros ? textSetting(run, "name") : undefined;
      if (!key || !/^[a-z][\w.]*$/.test(key) || graph.isInFormula(key)) continue;
      const span = valueSpan(run.settings.get("name")!);
      const meant = new Misspellings(model).meantBy(key, true);
      const { hint, quickFix } = didYouMean(span, meant && graph.isInFormula(meant.key) ? meant.name : undefined);
      context.report(
        { site: run.site, span },
        {
          message: `No \`:=\` expression uses ${quoted(key)}, so varying it changes nothing.${hint}`,
          quickFix,
          cause: key,
        },
      );
    }
  },
};
