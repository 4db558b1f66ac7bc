import { Formula } from "../../model";
import { matchesOf } from "../matches";
import type { Rule } from "../rule";
import { atSetting } from "../runs";
import { matchOf, quoted, withOperator } from "../wording";

const withStart = (start: string): string =>
  matchOf("vary, name=qf->k1;\nconstraint, range=#e, betx=4;\nlmdif;\n", `sequence=ring, ${start}, bety=5`).replace(
    "match,",
    "b0 = 5;\nmatch,",
  );

export const rule: Rule = {
  code: "lost-initial-value",
  severity: "error",
  explanation:
    "MATCH reads an initial value that is given with `:=` as 0, although TWISS accepts `:=`. For `betx` and `bety` that stops MAD-X. To vary an initial value, use `match, use_macro` with a TWISS in the macro.",
  bad: withStart("betx:=b0"),
  good: withStart("betx=b0"),
  check(context) {
    for (const { match, mode } of matchesOf(context.model)) {
      for (const setting of mode === "plain" ? match.settings.values() : []) {
        const { attribute, value, argument } = setting;
        if (!Array.isArray(value) || !value.some((item) => item instanceof Formula)) continue;
        const stops = attribute === "betx" || attribute === "bety";
        context.report(atSetting(setting), {
          message: `With \`:=\`, MATCH reads ${quoted(attribute)} as 0${stops ? ", and MAD-X stops" : ""}. Write \`=\`, or use \`match, use_macro\` to vary it.`,
          severity: stops ? "error" : "warning",
          quickFix: argument && withOperator(argument, "="),
        });
      }
    }
  },
};
