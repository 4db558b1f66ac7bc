import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "illegal-prefix",
  severity: "error",
  explanation:
    "An assignment has a prefix that MAD-X does not know. The prefixes are `const`, `real`, `int`, `real const` and `int const`; `shared` is for sequences.",
  bad: "const real a = 1;\n",
  good: "real const a = 1;\n",
  check: (context) => reportProblems(context, "illegal-prefix"),
};
