import { listSetting } from "../../model";
import type { Rule } from "../rule";
import { RING } from "../wording";

const MAX_VARIABLES = 10;

export const rule: Rule = {
  code: "plot-axes",
  severity: "warning",
  explanation:
    "PLOT cannot draw all that it is given. `vaxis` silently overrides `vaxis1`, and all axes together take ten variables at most.",
  bad: `${RING}twiss;
plot, haxis=s, vaxis=betx, vaxis1=bety;
`,
  good: `${RING}twiss;
plot, haxis=s, vaxis1=betx, vaxis2=bety;
`,
  check(context) {
    for (const run of context.model.commands) {
      if (run.name !== "plot") continue;
      const { site, settings } = run;
      const overridden = settings.has("vaxis") ? settings.get("vaxis1")?.argument : undefined;
      if (overridden)
        context.report({ site, span: overridden }, { message: "With `vaxis` given, MAD-X silently ignores `vaxis1`." });
      let count = 0;
      for (const axis of [settings.has("vaxis") ? "vaxis" : "vaxis1", "vaxis2", "vaxis3", "vaxis4"]) {
        const argument = settings.get(axis)?.argument;
        count += listSetting(run, axis).length;
        if (!argument || count <= MAX_VARIABLES) continue;
        context.report(
          { site, span: argument },
          {
            message: `With this axis the plot has ${count} variables, but the limit is ${MAX_VARIABLES}. MAD-X warns and drops this axis.`,
          },
        );
        break;
      }
    }
  },
};
