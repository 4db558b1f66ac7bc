import type { Rule } from "../rule";
import { insertion, quoted } from "../wording";

export const rule: Rule = {
  code: "missing-comma",
  severity: "error",
  explanation:
    "A comma is missing after a numeric value. MAD-X reads the next attribute as part of the value, and stops.",
  bad: "qf: quadrupole, l=1 k1=0.1;\n",
  good: "qf: quadrupole, l=1, k1=0.1;\n",
  check(context) {
    for (const incident of context.incidents("missing-comma")) {
      const { before, site } = incident;
      const list = site.statement.kind === "command" ? site.statement.arguments : [];
      const next = list[list.indexOf(before) + 1];
      if (!next?.operator) {
        context.report(incident, {
          message: `A comma or an operator is missing after ${quoted(before.text)}. MAD-X stops.`,
        });
      } else {
        context.report(
          { site, span: { start: before.end - 1, end: next.name!.end } },
          {
            message: "A `,` is missing after this value. MAD-X stops.",
            quickFix: { ...insertion("Add `,`", before.end, ","), isSafe: !site.statement.joins },
          },
        );
      }
    }
  },
};
