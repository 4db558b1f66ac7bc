import type { Exec } from "../../../grammars/madx";
import { isEverSet } from "../misspelling";
import type { Rule } from "../rule";
import { quoted } from "../wording";
import { counted } from "../../numerics";

export const rule: Rule = {
  code: "macro-argument-count",
  severity: "warning",
  explanation:
    "EXEC passes more or fewer arguments than the macro has parameters. MAD-X silently ignores extra arguments. A parameter without an argument stays in the text, where MAD-X reads it as a variable. If the job may set that variable, this is only reported as information.",
  bad: "add(xx, yy): macro = { total = xx + yy; };\nexec, add(2);\n",
  good: "add(xx, yy): macro = { total = xx + yy; };\nexec, add(2, 3);\n",
  check(context) {
    for (const incident of context.incidents("macro-arguments")) {
      const { macro, parameters, site } = incident;
      const { macro: name, arguments: given } = site.statement as Exec;
      const tokens = given.flatMap((argument) => argument.tokens).length;
      // Blanks separate arguments too.
      if (given.length === parameters.length || tokens === parameters.length || macro.uncertainty) continue;
      const effect =
        given.length > parameters.length
          ? "MAD-X silently ignores the extra arguments."
          : `MAD-X silently leaves ${quoted(parameters.at(-1)!.text)} in the text of the macro.`;
      const message = `${quoted(name.text)} takes ${counted(parameters.length, "argument")}, not ${given.length}. ${effect}`;
      // Real jobs leave a parameter out so that the variable of its name is read.
      const unfilled = parameters.slice(given.length);
      const isIdiom =
        unfilled.length > 0 &&
        unfilled.every(({ key }) => context.model.incompleteFrom ?? isEverSet(context.model, key));
      context.report(incident, {
        message,
        severity: isIdiom ? "info" : "warning",
        related: [[macro, "The macro is defined here"]],
      });
    }
  },
};
