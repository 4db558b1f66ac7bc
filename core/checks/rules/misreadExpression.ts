import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "misread-expression",
  severity: "warning",
  explanation:
    "MAD-X accepts the expression, but computes something other than what is written. It does not check the syntax inside parentheses: `(10^-3)` is -3, `(2 x)` is 2 and `sqrt(3**2)` is 0. A `+1` after a hexadecimal number is read as part of the number, and `table()` in a condition does not read the table.",
  bad: "a = (10^-3);\n",
  good: "a = (10^(-3));\n",
  check: (context) => reportProblems(context, "misread-expression"),
};
