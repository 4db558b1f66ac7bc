import { isAllSeen } from "../../model";
import type { Rule } from "../rule";
import { atHead, lastBefore, nameOf, onceEach, runsOf } from "../runs";
import { elementsOfClass } from "../usedElements";
import { lineWith, quoted } from "../wording";

const TRACK = "track, onepass;\nstart, x=1e-3;\nrun, turns=1;\nendtrack;\n";
const THIN_ONLY = ["sextupole", "octupole", "elseparator", "crabcavity"];

export const rule: Rule = {
  code: "thick-tracking",
  severity: "error",
  explanation:
    "TRACK reaches a sextupole, octupole, separator or crab cavity that has a length. MAD-X stops. Slice the sequence with MAKETHIN and repeat USE, or track with PTC.",
  bad: lineWith("sextupole, l=0.3, k2=2", TRACK),
  good: lineWith("multipole, knl={0, 0, 0.6}", TRACK),
  check(context) {
    const { model } = context;
    for (const run of onceEach(runsOf(model, "run", "dynap"))) {
      const { use, site } = run;
      if (!use || use.range || use.site.uncertainty || !isAllSeen(model, use.site.step, site.step)) continue;
      // A missing USE after MAKETHIN has a rule of its own.
      if ((lastBefore(runsOf(model, "makethin"), site.step)?.site.step ?? -1) >= use.site.step) continue;
      const candidates = new Set(elementsOfClass(use.layout, ...THIN_ONLY));
      const thick = candidates.size && use.layout.nodes.find((node) => node.length > 0 && candidates.has(node.element));
      if (!thick) continue;
      const { name, facts, site: definition } = thick.element;
      context.report(atHead(run), {
        message: `${nameOf(run)} cannot track through the ${facts!.name} ${quoted(name)}, which has a length. MAD-X stops. Run MAKETHIN and USE first.`,
        related: [[definition, `${name} is defined here`]],
      });
    }
  },
};
