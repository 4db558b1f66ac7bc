import { suggest } from "../../catalog";
import type { Rule } from "../rule";
import { didYouMean, quoted } from "../wording";

export const rule: Rule = {
  code: "bad-member",
  severity: "error",
  explanation:
    "A line cannot be expanded. A member is not defined before USE, the line contains itself, or a repeat count is 0. MAD-X stops or crashes.",
  bad: "d: drift, l=1;\ncell: line=(d, qf);\nbeam;\nuse, sequence=cell;\n",
  good: "d: drift, l=1;\nqf: quadrupole, l=1;\ncell: line=(d, qf);\nbeam;\nuse, sequence=cell;\n",
  check(context) {
    const { model } = context;
    for (const incident of context.incidents("layout")) {
      const { fault, neededBy, span } = incident;
      const related = [[neededBy, "The line is expanded here"]] as const;
      if (fault.kind === "zero-count")
        context.report(incident, { message: "A repeat count of 0 crashes MAD-X at USE.", related });
      else if (fault.kind === "circular-member")
        context.report(incident, { message: `${quoted(fault.name)} contains itself. MAD-X crashes at USE.`, related });
      else if (fault.kind === "braced-member")
        context.report(incident, {
          message: `The members of ${quoted(fault.name)} are in braces, so MAD-X loses some of them here. Use parentheses instead.`,
          related,
        });
      else if (fault.kind === "unknown-member") {
        const key = fault.name.toLowerCase();
        const { hint, quickFix } = didYouMean(span, suggest(key, [...model.lines.keys(), ...model.elements.keys()]));
        const what = model.sequences.has(key)
          ? `${quoted(fault.name)} is a sequence, and a line cannot contain a sequence`
          : `There is no element or line ${quoted(fault.name)} at the time of USE`;
        context.report(incident, { message: `${what}. MAD-X stops.${hint}`, quickFix, cause: key, related });
      }
    }
  },
};
