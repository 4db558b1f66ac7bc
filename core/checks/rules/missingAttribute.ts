import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "missing-attribute",
  severity: "error",
  explanation:
    "A required attribute is missing. A sequence with no length, or a placement with no `at`, stops MAD-X; a command is skipped with a warning.",
  bad: "s: sequence, l=5;\nm: marker;\nendsequence;\n",
  good: "s: sequence, l=5;\nm: marker, at=1;\nendsequence;\n",
  check(context) {
    for (const incident of context.incidents("required-attribute")) {
      const { attribute, fatal } = incident;
      let what = `This needs ${quoted(attribute)}.`;
      if (attribute === "l") what = "A sequence needs a length `l` other than 0.";
      if (attribute === "at" && fatal) what = "Inside a sequence, an element needs a position `at`.";
      context.report(incident, { message: `${what} ${fatal ? "MAD-X stops." : "MAD-X warns and skips the command."}` });
    }
  },
};
