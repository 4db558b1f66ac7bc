import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "unclosed-comment",
  severity: "error",
  explanation:
    "A `/*` comment does not end where it seems to. MAD-X misses a `*/` that follows `!`, `//` or an unmatched quote on its line, and treats the code after it as part of the comment.",
  bad: "/* the tunes\n   take care! */\nqx = 3.28;\n",
  good: "/* the tunes\n   take care!\n*/\nqx = 3.28;\n",
  check: (context) => reportProblems(context, "unclosed-comment"),
};
