import { functionNames, suggest } from "../../catalog";
import { firstDefinition, isEverSet } from "../misspelling";
import type { Rule } from "../rule";
import { didYouMean, inCaseOf, quoted } from "../wording";

const OTHER_NAMES = new Map(
  Object.entries({
    ln: "log",
    fabs: "abs",
    arcsin: "asin",
    arccos: "acos",
    arctan: "atan",
    rint: "round",
    ceiling: "ceil",
    exists: "exist",
  }),
);

export const rule: Rule = {
  code: "unknown-function",
  severity: "error",
  explanation:
    "An expression calls a function that MAD-X does not have, or reads a variable that has the name of a function. The expression is then illegal: an assignment is skipped, and in an attribute, MAD-X stops.",
  bad: "a = ln(2);\n",
  good: "a = log(2);\n",
  check(context) {
    for (const incident of context.incidents("unknown-function")) {
      const { word } = incident;
      const meant = OTHER_NAMES.get(word.key) ?? suggest(word.key, [...functionNames, "table", "exist"]);
      const isVariable = isEverSet(context.model, word.key);
      const { hint, quickFix } = didYouMean(
        word,
        isVariable ? undefined : meant && inCaseOf(word.text, meant),
        OTHER_NAMES.has(word.key),
      );
      const cause = isVariable
        ? `${quoted(word.text)} is a variable: a \`*\` is missing before the parenthesis`
        : `There is no function ${quoted(word.text)}`;
      context.report(incident, { message: `${cause}. MAD-X does not accept the expression.${hint}`, quickFix });
    }
    for (const incident of context.incidents("function-as-variable")) {
      const { word } = incident;
      const message = `${quoted(word.text)} is a function, so it cannot be read as a variable. MAD-X does not accept the expression.`;
      context.report(incident, {
        message,
        related: [[firstDefinition(context.model, word.key)?.site, "It is assigned here"]],
      });
    }
  },
};
