import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "unbalanced-brace",
  severity: "error",
  explanation:
    "A `{` or `}` has no matching brace. MAD-X keeps reading until all braces are balanced, including those in strings, so it silently drops the rest of the file.",
  bad: "m: multipole, knl={0, 0.1;\n",
  good: "m: multipole, knl={0, 0.1};\n",
  check: (context) => reportProblems(context, "unbalanced-brace"),
};
