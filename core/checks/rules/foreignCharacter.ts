import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "foreign-character",
  severity: "error",
  explanation:
    "A character looks like a mark or a blank and is none. Typographic dashes and quotes, full-width marks and no-break spaces come with text pasted from documents. MAD-X takes them for part of a name.",
  bad: "kqd = \u22120.3;\n",
  good: "kqd = -0.3;\n",
  check: (context) => reportProblems(context, "foreign-character"),
};
