import { findCommand } from "../../catalog";
import { isEverSet } from "../misspelling";
import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "joined-lines",
  severity: "warning",
  explanation:
    "A word or number continues on the next line. MAD-X joins lines without a space, so `1` and `2` on two lines are 12.",
  bad: "a = 1\n2;\n",
  good: "a = 12;\n",
  check(context) {
    const { model } = context;
    for (const incident of context.incidents("joined-words")) {
      const { word } = incident;
      const key = word.toLowerCase();
      if (isEverSet(model, key) || model.elements.has(key) || model.sequences.has(key) || /^[\d.]+[ed]\d*$/.test(key))
        continue;
      const { statement } = incident.site;
      const facts =
        statement.kind === "command"
          ? (findCommand(statement.head.key) ?? context.scope.element(statement.head.key)?.facts)
          : undefined;
      if (!facts?.attributes.has(key))
        context.report(incident, {
          message: `MAD-X joins these lines without a space and reads ${quoted(word)}.`,
          facts,
        });
    }
  },
};
