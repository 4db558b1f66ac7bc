import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "foreign-character",
  severity: "error",
  explanation:
    "A special character looks like ordinary punctuation or a space. Text pasted from documents often contains typographic dashes and quotes, full-width punctuation and non-breaking spaces. MAD-X reads them as part of a name.",
  bad: "kqd = \u22120.3;\n",
  good: "kqd = -0.3;\n",
  check: (context) => reportProblems(context, "foreign-character"),
};
