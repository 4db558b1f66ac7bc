import { effectsOf, TWISS_TABLE } from "../../catalog";
import { isAllSeen } from "../../model";
import { changeBetween } from "../changes";
import type { Rule } from "../rule";
import { atHead, between, lastBefore, nameOf, onceEach, runsOf } from "../runs";
import { addingStatement, quoted, RING } from "../wording";

export const rule: Rule = {
  code: "stale-twiss",
  severity: "warning",
  explanation:
    "APERTURE, CORRECT, IBS or TOUSCHEK reads the table of the last TWISS, and strengths or errors have changed since. MAD-X silently works with the old optics and orbit.",
  bad: `${RING}twiss;\nqf, k1=0.31;\naperture;\n`,
  good: `${RING}qf, k1=0.31;\ntwiss;\naperture;\n`,
  check(context) {
    const { model } = context;
    const makers = runsOf(model, TWISS_TABLE.madeBy, "match", "ptc_twiss", "readtable", "readmytable");
    for (const run of onceEach(runsOf(model, ...TWISS_TABLE.readBy))) {
      const { site, use, settings } = run;
      const twiss = lastBefore(makers, site.step);
      if (!use || twiss?.name !== TWISS_TABLE.madeBy || twiss.use !== use || twiss.site.uncertainty) continue;
      const [from, to] = [twiss.site.step, site.step];
      if (site.uncertainty || settings.has("orbit") || settings.has("beam1tab") || !isAllSeen(model, from, to))
        continue;
      // Errors of the monitors' readings are meant for CORRECT, and need no TWISS.
      const errors = between(model.commands, from, to).find(
        (each) => effectsOf(each.name).assignsErrors && [...each.settings.keys()].some((key) => /^(d|table)/.test(key)),
      );
      const change = errors ? undefined : changeBetween(model, use, "strengths", from, to);
      if (!errors && !change) continue;
      context.report(atHead(run), {
        message: `${nameOf(run)} reads the last TWISS, which ran before ${change ? `${quoted(change.name)} changed` : "the errors were assigned"}. Repeat TWISS before it.`,
        quickFix: twiss.settings.size ? undefined : addingStatement(run, "twiss;"),
        related: [
          [twiss.site, "The last TWISS is here"],
          [(change ?? errors)!.site, "The lattice changes here"],
        ],
      });
    }
  },
};
