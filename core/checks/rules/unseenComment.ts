import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "unseen-comment",
  severity: "error",
  explanation:
    "A comment follows a `/* */` comment on the same line. MAD-X removes only the first, and reads the other as code.",
  bad: "a = 1 /* m */ + 2 /* m */;\n",
  good: "a = 1 /* m */ + 2\n/* m */;\n",
  check: (context) => reportProblems(context, "unseen-comment"),
};
