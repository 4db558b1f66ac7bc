import type { Rule } from "../rule";
import { quoted, replacement, RING } from "../wording";

export const rule: Rule = {
  code: "unquoted-string",
  severity: "error",
  explanation:
    "A part of an unquoted string is an attribute of the command. The string ends there: in TWISS, `file=x-1.tfs` breaks at `x`.",
  bad: `${RING}twiss, file=x-1.tfs;
`,
  good: `${RING}twiss, file="x-1.tfs";
`,
  check(context) {
    for (const incident of context.incidents("string-holds-attribute")) {
      const { argument, word, fatal, facts, span } = incident;
      const message = `${quoted(word)} is an attribute of ${quoted(facts.name)}, so the value of ${quoted(argument.name!.key)} ends before it. ${fatal ? "MAD-X stops." : "MAD-X silently continues without it."}`;
      const quickFix = argument.text.includes("=")
        ? undefined
        : replacement("Put it in quotes", span, `"${argument.text.toLowerCase()}"`);
      context.report(incident, { message, quickFix, facts, severity: fatal ? "error" : "warning" });
    }
  },
};
