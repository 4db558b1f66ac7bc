import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "illegal-expression",
  severity: "error",
  explanation:
    "MAD-X does not accept the expression. An assignment then warns and keeps the old value; in an attribute, MAD-X stops. There is no `**`, `%`, `+=` or `pow`, no function takes two arguments, and a sign is safe only at the start or after `(`.",
  bad: "a = 2 * -3;\n",
  good: "a = 2 * (-3);\n",
  check: (context) => reportProblems(context, "illegal-expression"),
};
