import type { Rule } from "../rule";
import { insertion, quoted } from "../wording";

export const rule: Rule = {
  code: "no-beam",
  severity: "error",
  explanation: "USE comes before any BEAM that applies to the sequence. MAD-X stops.",
  bad: "s: sequence, l=1;\nendsequence;\nuse, sequence=s;\n",
  good: "s: sequence, l=1;\nendsequence;\nbeam;\nuse, sequence=s;\n",
  check(context) {
    for (const incident of context.incidents("no-beam")) {
      const { sequence, site } = incident;
      const later = context.model.commands.find((run) => run.name === "beam")?.site;
      const quickFix = later ? undefined : insertion("Add the default beam", site.statement.start, "beam;\n");
      context.report(incident, {
        message: `No BEAM has been given for ${quoted(sequence)}. MAD-X stops.`,
        quickFix,
        cause: "",
        related: [[later, "There is a BEAM here"]],
      });
    }
  },
};
