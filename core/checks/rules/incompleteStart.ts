import type { Rule } from "../rule";
import { atAttribute, nameOf, numberOf, runsOf } from "../runs";
import { quoted, RING } from "../wording";

export const rule: Rule = {
  code: "incomplete-start",
  severity: "error",
  explanation:
    "Initial conditions need both `betx` and `bety`. With only one, MAD-X skips the command. With neither, TWISS finds the periodic solution and then overwrites its `alfx` or dispersion with the given values, so the result is not the optics of a real beam.",
  bad: `${RING}twiss, betx=5;\n`,
  good: `${RING}twiss, betx=5, bety=5;\n`,
  check(context) {
    const { model } = context;
    for (const run of runsOf(model, "twiss", "ptc_twiss", "match")) {
      const { settings, site } = run;
      const given = ["betx", "bety"].filter((attribute) => settings.has(attribute));
      if (given.length === 2 || settings.has("beta0") || site.uncertainty?.cause === "mistake") continue;
      if (settings.has("use_macro") || context.incidents("swallowed-attribute").some((each) => each.site === site))
        continue;
      if (given[0]) {
        context.report(atAttribute(run, given[0]), {
          message: `${nameOf(run)} needs both \`betx\` and \`bety\`, or neither. MAD-X skips it.`,
        });
        continue;
      }
      const stray =
        run.name === "twiss" &&
        ["alfx", "alfy", "dx", "dpx", "dy", "dpy"].find((each) => settings.has(each) && numberOf(model, run, each));
      if (stray)
        context.report(atAttribute(run, stray), {
          message: `Without \`betx\` and \`bety\`, TWISS starts from the periodic solution with ${quoted(stray)} overwritten. The result is not periodic. Give all initial values, or none.`,
          severity: "warning",
        });
    }
  },
};
