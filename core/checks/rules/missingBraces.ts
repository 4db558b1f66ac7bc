import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "missing-braces",
  severity: "error",
  explanation:
    "The body of `if`, `elseif`, `else`, `while` or a macro is not in braces. MAD-X stops, or uses a later block as the body.",
  bad: "x = 2;\nif (x > 1) a = 1;\n",
  good: "x = 2;\nif (x > 1) { a = 1; }\n",
  check: (context) => reportProblems(context, "missing-braces"),
};
