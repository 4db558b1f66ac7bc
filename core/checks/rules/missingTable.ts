import { suggest } from "../../catalog";
import type { Rule } from "../rule";
import { didYouMean, quoted, RING } from "../wording";

export const rule: Rule = {
  code: "missing-table",
  severity: "warning",
  explanation: "`table()` reads a table that does not exist at that point. MAD-X silently gives 0.",
  bad: `${RING}qx = table(summ, q1);
`,
  good: `${RING}twiss;
qx = table(summ, q1);
`,
  check(context) {
    for (const incident of context.incidents("table-read")) {
      const { lookup, table, certain } = incident;
      const name = lookup.words[0]!;
      if (table || !certain) continue;
      const later = context.model.tables.get(name.key)?.site;
      const { hint, quickFix } = didYouMean(name, later ? undefined : suggest(name.key, context.model.tables.keys()));
      const message = `There is no table ${quoted(name.text)}${later ? " yet" : ""}. MAD-X silently reads 0.${hint}`;
      context.report(
        { ...incident, span: name },
        { message, quickFix, cause: name.key, related: [[later, "It is created here"]] },
      );
    }
  },
};
