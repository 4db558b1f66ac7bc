import type { Rule } from "../rule";
import { insertion, quoted } from "../wording";

export const rule: Rule = {
  code: "no-use",
  severity: "error",
  explanation:
    "A command needs an expanded sequence, and none is in use. MAD-X warns and skips it. Repeat USE after you edit the sequence with SEQEDIT, or define another sequence.",
  bad: "beam;\ns: sequence, l=1;\nendsequence;\ntwiss, betx=1, bety=1;\n",
  good: "beam;\ns: sequence, l=1;\nendsequence;\nuse, sequence=s;\ntwiss, betx=1, bety=1;\n",
  check(context) {
    for (const incident of context.incidents("no-use")) {
      const { sequence, site } = incident;
      const earlier = context.model.uses.findLast((use) => use.site.step < site.step);
      let cause = "There is no USE before this";
      if (earlier)
        cause =
          earlier.sequence.key === sequence
            ? `${quoted(sequence)} has been edited or redefined since its USE`
            : `${quoted(sequence ?? "")} is the current sequence, but there has been no USE of it`;
      const quickFix =
        sequence === undefined
          ? undefined
          : insertion(`Add USE of ${sequence}`, site.statement.start, `use, sequence=${sequence};\n`);
      context.report(incident, {
        message: `${cause}. MAD-X warns and skips the command.`,
        quickFix,
        cause: `${earlier?.site.step}`,
        related: [[earlier?.site, "The last USE is here"]],
      });
    }
  },
};
