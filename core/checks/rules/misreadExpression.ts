import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "misread-expression",
  severity: "warning",
  explanation:
    "MAD-X accepts the expression and computes something else. It checks nothing inside brackets: `(10^-3)` is -3, `(2 x)` is 2 and `sqrt(3**2)` is 0. A hexadecimal number swallows a following `+1`, and `table()` in a condition does not read the table.",
  bad: "a = (10^-3);\n",
  good: "a = (10^(-3));\n",
  check: (context) => reportProblems(context, "misread-expression"),
};
