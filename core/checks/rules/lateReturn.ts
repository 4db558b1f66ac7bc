import { statementAt } from "../../../grammars/madx";
import type { Rule } from "../rule";
import { atHead, onceEach, runsOf } from "../runs";

export const rule: Rule = {
  code: "late-return",
  severity: "warning",
  explanation:
    "RETURN does not leave a block. MAD-X first executes the rest of the IF, WHILE or macro, and only then leaves the file. Put the rest into an ELSE.",
  bad: "n = 0;\nif (n < 1) { return; n = 5; }\n",
  good: "n = 0;\nif (n < 1) { return; }\nn = 5;\n",
  check(context) {
    const { model } = context;
    for (const run of onceEach(runsOf(model, "return"))) {
      const { file, base, statement, step, caller } = run.site;
      const [block] = statementAt(file.executed, base + statement.start + 1)?.parents ?? [];
      const [next] = model.sitesAfter(step);
      if (!block || next?.file !== file || next.caller !== caller) continue;
      const start = next.base + next.statement.start;
      if (start < base + block.start || start >= base + block.end) continue;
      context.report(atHead(run), {
        message: "RETURN does not leave this block: MAD-X first executes the remaining statements of the block.",
        related: [[next, "This is still executed"]],
      });
    }
  },
};
