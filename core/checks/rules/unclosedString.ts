import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "unclosed-string",
  severity: "error",
  explanation: "A string is never closed. MAD-X finds no `;` outside it, and silently drops the statement.",
  bad: 'print, text="done;\n',
  good: 'print, text="done";\n',
  check: (context) => reportProblems(context, "unclosed-string"),
};
