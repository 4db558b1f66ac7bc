import { NUMBER_LIMITS } from "../../catalog";
import { formatNumber } from "../../numerics";
import type { Rule } from "../rule";
import { atAttribute, numberOf, runsOf } from "../runs";
import { quoted, RING } from "../wording";

const withModel = (model: number): string =>
  `${RING}ptc_create_universe;\nptc_create_layout, model=${model};\nptc_end;\n`;

export const rule: Rule = {
  code: "attribute-range",
  severity: "error",
  explanation:
    "A number is outside the range that the command can work with. An unknown `model` or `method` of PTC stops MAD-X, and so does an initial β that is not positive. A seed that MAD-X shortens is reported as information.",
  bad: withModel(5),
  good: withModel(2),
  check(context) {
    const { model } = context;
    // A name that is not set yet has a rule of its own.
    const explained = new Set(
      [...context.incidents("unset-read"), ...context.incidents("bad-arrow")].map(({ site }) => site.statement),
    );
    for (const limit of NUMBER_LIMITS) {
      for (const [command = "", attribute = ""] of limit.of.split(" ").map((each) => each.split("."))) {
        for (const run of runsOf(model, command)) {
          const value = run.settings.has(attribute) ? numberOf(model, run, attribute) : undefined;
          if (value === undefined || limit.holds(value) || explained.has(run.site.statement)) continue;
          const otherRank = limit.isHarmless ? "info" : "warning";
          context.report(atAttribute(run, attribute), {
            message: `${quoted(attribute)} must be ${limit.allowed}, and here it is ${formatNumber(value)}. ${limit.otherwise}`,
            severity: limit.isFatal ? "error" : otherRank,
          });
        }
      }
    }
  },
};
