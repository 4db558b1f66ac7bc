import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "unreadable-statement",
  severity: "error",
  explanation:
    "MAD-X cannot tell what kind of statement this is. `#` does not start a comment, comments cannot be nested, a name starts with a letter, and the only blocks are `if`, `elseif`, `else`, `while` and `macro`.",
  bad: "# the tune\nqx = 3.28;\n",
  good: "! the tune\nqx = 3.28;\n",
  check: (context) => reportProblems(context, "unreadable-statement"),
};
