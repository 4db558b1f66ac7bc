import { Scope } from "../../model";
import type { Rule } from "../rule";
import { atHead, nameOf, onceEach, runsOf } from "../runs";
import { quoted, RING } from "../wording";

export const rule: Rule = {
  code: "default-emittance",
  severity: "info",
  explanation:
    "APERTURE, IBS or TOUSCHEK computes with an emittance that BEAM was never given. It is 1 m by default, so the result is meaningless. Give BEAM `ex` and `ey`, or `exn` and `eyn`.",
  bad: `${RING}twiss;\naperture;\n`,
  good: `${RING}beam, ex=1e-8, ey=1e-8;\ntwiss;\naperture;\n`,
  check(context) {
    const { model } = context;
    for (const run of onceEach(runsOf(model, "aperture", "ibs", "touschek"))) {
      const scope = new Scope(model, run.site.step);
      const beam = run.use && scope.beam(run.use.sequence.key);
      const unset = beam && ["ex", "ey"].find((attribute) => scope.beamValue(beam, attribute) === 1);
      if (!unset) continue;
      context.report(atHead(run), {
        message: `${nameOf(run)} computes with the default emittance of 1 m. Give ${quoted(unset)} or ${quoted(`${unset}n`)} to BEAM.`,
        related: [[beam.site, "The beam is set here"]],
      });
    }
  },
};
