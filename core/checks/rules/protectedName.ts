import { findCommand, particleNames } from "../../catalog";
import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "protected-name",
  severity: "error",
  explanation:
    "A variable or label has the name of a command, a class or a particle. MAD-X skips the statement, or reads it as that command and stops.",
  bad: "start = 1;\n",
  good: "begin = 1;\n",
  check(context) {
    for (const incident of context.incidents("protected-name")) {
      const { word, as, site } = incident;
      const isCommand = findCommand(word.key)?.kind === "command";
      const kind = isCommand ? "command" : "class";
      const what = particleNames.includes(word.key) ? "particle" : kind;
      const isFatal =
        as === "variable" && isCommand && site.statement.kind === "assignment" && !site.statement.deferred;
      const message = `${quoted(word.text)} is a ${what}, so it cannot name ${as === "label" ? "anything else" : "a variable"}. ${isFatal ? "MAD-X runs that command, and usually stops with an error." : "MAD-X warns and skips the statement."}`;
      context.report(incident, { message });
    }
  },
};
