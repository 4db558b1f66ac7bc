import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "dropped-last-line",
  severity: "error",
  explanation:
    "The file ends with a block, and MAD-X still expects a `;`. This happens when the block follows another statement on its line, or is a one-line block after a tab. The whole line is then dropped.",
  bad: "a = 1; if (a > 0) { b = 2; }\n",
  good: "a = 1; if (a > 0) { b = 2; };\n",
  check: (context) => reportProblems(context, "dropped-last-line"),
};
