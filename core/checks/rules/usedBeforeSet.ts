import { firstDefinition } from "../misspelling";
import type { Rule } from "../rule";
import { sharedCauses } from "../unsetReads";
import { quoted, replacement } from "../wording";

export const rule: Rule = {
  code: "used-before-set",
  severity: "warning",
  explanation:
    "A variable is read with `=` before the job sets it. MAD-X uses 0 at that moment, and the later value does not change the result. A counter without an initial value, and a switch that is tested before it is set, are reported as hints.",
  bad: "angle = twopi / 8 * scale;\nscale = 1;\n",
  good: "scale = 1;\nangle = twopi / 8 * scale;\n",
  check(context) {
    const causes = sharedCauses(context.incidents("unset-read"));
    for (const incident of context.incidents("unset-read")) {
      const { word, site } = incident;
      const first = firstDefinition(context.model, word.key);
      if (!first) continue;
      const { statement } = site;
      const isCounter =
        statement.kind === "assignment" && statement.target.kind === "name" && statement.target.key === word.key;
      const isLookedAt =
        "condition" in statement || (statement.kind === "command" && ["value", "printf"].includes(statement.head.key));
      const quickFix =
        statement.kind === "assignment" &&
        !isCounter &&
        !statement.deferred &&
        !statement.prefixes.length &&
        statement.target.kind === "name"
          ? replacement("Defer it with `:=`", statement.operator, ":=")
          : undefined;
      const message = `${quoted(word.text)} is not set yet. MAD-X silently reads it as 0 here.`;
      context.report(incident, {
        message,
        quickFix,
        cause: causes.get(incident),
        severity: isCounter || isLookedAt ? "hint" : "warning",
        related: isCounter ? [] : [[first.site, "It is first set here"]],
      });
    }
  },
};
