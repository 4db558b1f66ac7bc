import type { Incident } from "../../model";
import type { Report, Rule } from "../rule";
import { quoted, replacement, safe } from "../wording";

export const rule: Rule = {
  code: "attribute-type",
  severity: "error",
  explanation:
    "A value has the wrong type for its attribute. A flag is written `flag`, `-flag`, `flag=true` or `flag=false`; strings and flags cannot use `:=`; lists need braces; a constraint accepts `=`, `<` and `>`. MAD-X gives no warning for a numeric attribute that has no value, or a `-` before its name.",
  bad: "option, echo=0;\n",
  good: "option, echo=false;\n",
  check(context) {
    for (const incident of context.incidents("attribute-type")) {
      context.report(incident, describe(incident));
    }
  },
};

const FLAG_VALUES = new Map([
  ...["0", "no", "off", "f"].map((word) => [word, "false"] as const),
  ...["1", "yes", "on", "t"].map((word) => [word, "true"] as const),
]);

function describe({ fault, argument, attribute }: Incident<"attribute-type">): Report {
  const name = quoted(attribute.name);
  const { operator, text, end } = argument;
  const value = { start: argument.value?.start ?? end, end };
  const sign = { start: argument.name?.end ?? argument.start, end: value.start };
  switch (fault) {
    case "no-value":
      return { message: `${name} has no value. MAD-X stops.` };
    case "deferred":
      return {
        message: `${name} is not a number, so it takes \`=\`, not \`:=\`. MAD-X stops.`,
        quickFix: argument.value && safe(replacement("Write `=`", sign, "=")),
      };
    case "not-logical": {
      const meant = FLAG_VALUES.get(text.toLowerCase());
      return {
        message: `${name} is a flag: it takes \`true\` or \`false\`, not a number or a variable. MAD-X stops.`,
        quickFix: meant && !argument.negated ? safe(replacement(`Write \`${meant}\``, value, meant)) : undefined,
      };
    }
    case "not-number":
      return { message: `${name} takes ${attribute.type.endsWith("Array") ? "numbers" : "one number"}. MAD-X stops.` };
    case "not-array":
      return {
        message: `The list of ${name} must be in braces. MAD-X stops.`,
        quickFix: {
          ...replacement("Use braces", { start: end - text.length, end }, `{${text.slice(1, -1)}}`),
          isSafe: /^[([][^()[\]]*[)\]]$/.test(text),
        },
      };
    case "comparison": {
      const isBound = attribute.type === "constraint" && /^[<>]=$/.test(operator);
      const takes = attribute.type === "constraint" ? "`=`, `<` or `>`" : "`=`";
      return {
        message: `${name} takes ${takes}, not ${quoted(operator)}. MAD-X stops.`,
        quickFix: isBound ? safe(replacement(`Write \`${operator[0]}\``, sign, operator[0]!)) : undefined,
      };
    }
    case "negated":
      return {
        severity: "warning",
        message: `MAD-X silently ignores the \`-\` before ${name}. Put the sign before the value.`,
      };
    case "bare":
      return { severity: "warning", message: `${name} has no value. MAD-X silently uses 0.` };
  }
}
