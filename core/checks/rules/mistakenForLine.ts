import type { Rule } from "../rule";
import { reportProblems } from "../syntax";

export const rule: Rule = {
  code: "mistaken-for-line",
  severity: "error",
  explanation:
    "A word that starts with `line` or `macro` follows the first colon of a statement. MAD-X then reads the statement as the definition of a line or macro, even if the colon is in a string.",
  bad: "linequad: quadrupole, l=1;\nq1: linequad;\n",
  good: "transferquad: quadrupole, l=1;\nq1: transferquad;\n",
  check: (context) => reportProblems(context, "mistaken-for-line"),
};
