import type { Rule } from "../rule";

export const rule: Rule = {
  code: "unended-sequence",
  severity: "error",
  explanation:
    "A sequence has no `endsequence`. MAD-X stops at USE, and treats everything defined before that as part of the sequence.",
  bad: "beam;\ns: sequence, l=5;\nm: marker, at=1;\nuse, sequence=s;\n",
  good: "beam;\ns: sequence, l=5;\nm: marker, at=1;\nendsequence;\nuse, sequence=s;\n",
  check(context) {
    for (const incident of context.incidents("unended-sequence")) {
      const { neededBy } = incident;
      context.report(incident, {
        message: `This sequence has no \`endsequence\`. ${neededBy ? "MAD-X stops at USE." : "MAD-X cannot use it."}`,
        related: [[neededBy, "It is still open here"]],
      });
    }
  },
};
