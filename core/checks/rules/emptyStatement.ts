import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "empty-statement",
  severity: "warning",
  explanation: "A block starts with a space and a `;`. MAD-X warns that it does not recognise the statement.",
  bad: "a = 1;\nif (a > 0) { ; }\n",
  good: "a = 1;\nif (a > 0) { }\n",
  check: (context) => reportProblems(context, "empty-statement"),
};
