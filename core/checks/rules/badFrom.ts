import { suggest } from "../../catalog";
import type { Rule } from "../rule";
import { didYouMean, quoted } from "../wording";

export const rule: Rule = {
  code: "bad-from",
  severity: "error",
  explanation:
    "`from` or `refpos` names an element that is not in the sequence, or positions depend on each other in a cycle. MAD-X stops or crashes at USE.",
  bad: "q: quadrupole, l=1;\ns: sequence, l=5;\nip: marker, at=1;\nq, at=2, from=ip1;\nendsequence;\nbeam;\nuse, sequence=s;\n",
  good: "q: quadrupole, l=1;\ns: sequence, l=5;\nip: marker, at=1;\nq, at=2, from=ip;\nendsequence;\nbeam;\nuse, sequence=s;\n",
  check(context) {
    for (const incident of context.incidents("layout")) {
      const { fault, neededBy, span } = incident;
      if (fault.kind !== "unknown-from" && fault.kind !== "circular-from" && fault.kind !== "unknown-refpos") continue;
      const { name, sequence } = fault;
      const meant =
        fault.kind === "circular-from"
          ? undefined
          : suggest(
              name,
              sequence.placements.map(({ key }) => key),
            );
      const { hint, quickFix } = didYouMean({ start: span.end - name.length, end: span.end }, meant);
      const message =
        fault.kind === "circular-from"
          ? `The position of ${quoted(name)} depends on this one. MAD-X crashes at USE.`
          : `${quoted(name)} is not in ${quoted(sequence.name)}. MAD-X stops at USE.${hint}`;
      context.report(incident, {
        message,
        quickFix,
        cause: name,
        related: [[neededBy, "The sequence is expanded here"]],
      });
    }
  },
};
