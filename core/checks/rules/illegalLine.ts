import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "illegal-line",
  severity: "error",
  explanation:
    "A LINE has a syntax error. A repeat count must be a literal integer before the member, and the `-` of a reflection must come before the count.",
  bad: "d: drift, l=1;\nn = 3;\ncell: line=(n*d);\n",
  good: "d: drift, l=1;\ncell: line=(3*d);\n",
  check: (context) => reportProblems(context, "illegal-line"),
};
