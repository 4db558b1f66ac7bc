import type { Exec } from "../../../grammars/madx";
import type { Rule } from "../rule";
import { quoted } from "../wording";

export const rule: Rule = {
  code: "macro-argument-splits",
  severity: "warning",
  explanation:
    "An argument of EXEC is more than one token, or loses its decimal part. MAD-X passes one token to each parameter: `m(-1)` passes 0 and `m(2*3)` passes 2. `$x` passes the value truncated to an integer. Assign the value to a variable and pass its name.",
  bad: "shift(xx): macro = { a = xx; };\nexec, shift(-1);\n",
  good: "shift(xx): macro = { a = xx; };\nstep = -1;\nexec, shift(step);\n",
  check(context) {
    for (const incident of context.incidents("macro-arguments")) {
      const { parameters, site } = incident;
      const given = (site.statement as Exec).arguments;
      const tokens = given.flatMap((argument) => argument.tokens);
      const isBlankSeparated =
        tokens.length === parameters.length && tokens.every(({ key }) => /^[\w.$"'\ue000]/.test(key));
      const split = isBlankSeparated
        ? undefined
        : given.slice(0, parameters.length).find((argument) => argument.tokens.length > 1);
      if (!split) continue;
      const passed = parameters
        .slice(0, tokens.length)
        .map(({ text }, index) => `${text} = ${tokens[index]!.key}`)
        .join(", ");
      context.report(
        { site, span: split },
        { message: `MAD-X splits this into ${split.tokens.length} arguments, and silently passes ${quoted(passed)}.` },
      );
    }
    for (const incident of context.incidents("truncated-argument")) {
      const { value } = incident;
      context.report(incident, {
        message: `\`$\` passes only integers: MAD-X silently truncates ${value} to ${Math.trunc(value) + 0}.`,
      });
    }
  },
};
