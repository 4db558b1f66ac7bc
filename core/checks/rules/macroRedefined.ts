import type { Rule } from "../rule";

export const rule: Rule = {
  code: "macro-redefined",
  severity: "warning",
  explanation: "A macro is defined again with a different body. MAD-X warns and uses the new one.",
  bad: "m: macro = { a = 1; };\nm: macro = { a = 2; };\n",
  good: "m: macro = { a = 1; };\nm2: macro = { a = 2; };\n",
  check(context) {
    for (const incident of context.incidents("macro-redefined")) {
      const { first } = incident;
      context.report(incident, {
        message: "This macro is already defined. MAD-X warns and replaces it.",

        related: [[first, "It is defined here"]],
      });
    }
  },
};
