import { statementAt } from "../../../grammars/madx";
import { findCommand } from "../../catalog";
import type { Rule } from "../rule";
import { reportProblems } from "../syntax";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "missing-semicolon",
  severity: "error",
  explanation:
    "A `;` is missing at the end of a statement. MAD-X joins it to the next line without a space, so `a = x` and `stop;` become `a = xstop;`. At the end of a block or a file it silently drops the statement.",
  bad: "a = 1\nb = 2;\n",
  good: "a = 1;\nb = 2;\n",
  check(context) {
    reportProblems(context, "missing-semicolon", ({ file, base, problem }) => {
      const statement = statementAt(file.executed, base + problem.start)?.statement;
      if (statement?.kind !== "command" || statement.label || statement.arguments.length) return undefined;
      const { key, text } = statement.head;
      // Only comments follow, and no other statement shares its line.
      const isLastLine = file.executed.chunks.findLast((chunk) => chunk.lastCharacter)?.statements[0] === statement;
      if (isLastLine && ["stop", "quit", "exit", "return"].includes(key))
        return { severity: "info", message: "A `;` is missing here. It does no harm, as the file ends anyway." };
      if (findCommand(key)) return undefined;
      return {
        message: `${quoted(text)} is not a statement, and has no \`;\`. ${problem.consequence}`,
        quickFix: undefined,
      };
    });
  },
};
