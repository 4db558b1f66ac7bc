import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "illegal-line",
  severity: "error",
  explanation:
    "A LINE is not written as MAD-X needs it. A repeat count is a literal whole number before the member, and a reflection comes before the count.",
  bad: "d: drift, l=1;\nn = 3;\ncell: line=(n*d);\n",
  good: "d: drift, l=1;\ncell: line=(3*d);\n",
  check: (context) => reportProblems(context, "illegal-line"),
};
