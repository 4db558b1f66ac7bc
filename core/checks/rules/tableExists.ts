import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "table-exists",
  severity: "error",
  explanation: "CREATE names a table that already exists. MAD-X warns and keeps the old one, with its rows.",
  bad: "create, table=t, column=a;\ncreate, table=t, column=b;\n",
  good: "create, table=t, column=a;\ndelete, table=t;\ncreate, table=t, column=b;\n",
  check(context) {
    for (const incident of context.incidents("table-exists")) {
      const { name, first } = incident;
      context.report(incident, {
        message: `The table ${quoted(name)} already exists. MAD-X warns and keeps it, with its rows.`,
        related: [[first, "It is created here"]],
      });
    }
  },
};
