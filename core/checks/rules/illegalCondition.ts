import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "illegal-condition",
  severity: "error",
  explanation:
    "MAD-X cannot read the condition, and treats it as false, or as true on the left of `||`. A condition is one comparison with `==`, `<>`, `<`, `>`, `<=` or `>=`, or two joined by `&&` or `||`. Do not put parentheses around each comparison. `!=` starts a comment.",
  bad: "x = 2;\nif ((x > 1) && (x < 3)) { a = 1; }\n",
  good: "x = 2;\nif (x > 1 && x < 3) { a = 1; }\n",
  check: (context) => reportProblems(context, "illegal-condition"),
};
