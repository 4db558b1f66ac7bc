import type { Rule } from "../rule";
import { quoted, replacement } from "../wording";

export const rule: Rule = {
  code: "circular-definition",
  severity: "error",
  explanation:
    "A deferred expression depends on itself. MAD-X stops when it is read. A chain of more than 100 deferred expressions also counts as circular.",
  bad: "a = 1;\na := a + 1;\nvalue, a;\n",
  good: "a = 1;\na = a + 1;\nvalue, a;\n",
  check(context) {
    for (const incident of context.incidents("circle")) {
      const { names, readBy, site } = incident;
      const chain =
        names.length > 8 ? `a chain of ${names.length} deferred expressions` : quoted([...names, names[0]].join(" → "));
      const { statement } = site;
      const quickFix =
        names.length === 1 && statement.kind === "assignment"
          ? replacement("Compute it once with `=`", statement.operator, "=")
          : undefined;
      context.report(incident, {
        message: `This definition is circular: ${chain}. MAD-X stops when it reads it.`,
        quickFix,
        related: [[readBy, "It is read here"]],
      });
    }
  },
};
