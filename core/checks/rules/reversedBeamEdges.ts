import type { Rule } from "../rule";
import { atAttribute, runsOf } from "../runs";
import { elementsOfClass, usedSequences } from "../usedElements";
import { quoted } from "../wording";

const withBend = (attributes: string): string => `b: rbend, l=1.5, ${attributes};
s: line=(b);
beam, bv=-1;
use, sequence=s;
twiss, betx=20, bety=20;
`;
/** Below this, in 1/m, the wrong sign changes the optics of a large ring by less than anyone reads. */
const LEAST_FOCUSING = 1e-5;

export const rule: Rule = {
  code: "reversed-beam-edges",
  severity: "warning",
  explanation:
    "With `bv=-1`, TWISS gives the edge focusing of a bend the wrong sign unless the bend has `k0`. This is a bug in MAD-X 5.09. Set `k0` to the angle divided by the arc length.",
  bad: withBend("angle=0.2"),
  good: withBend("angle=0.2, k0=0.13311"),
  check(context) {
    const { model } = context;
    for (const { use, scope, runs } of usedSequences(model)) {
      if (scope.beamValue(scope.beam(use.sequence.key), "bv") !== -1) continue;
      const twiss = runs.find(({ name }) => name === "twiss" || name === "match");
      const beam = runsOf(model, "beam").findLast(({ settings, site }) => settings.has("bv") && site.step < scope.step);
      if (!twiss || !beam) continue;
      const bend = elementsOfClass(use.layout, "sbend", "rbend").find((element) => {
        if (scope.stored(element, "k0") !== 0) return false;
        const values = ["angle", "l", "e1", "e2"].map((attribute) => scope.stored(element, attribute));
        if (!values.every((value) => typeof value === "number")) return false;
        const [angle, length, ...faces] = values as [number, number, number, number];
        const built = element.facts!.name === "rbend" ? angle / 2 : 0;
        return faces.some((face) => Math.abs((angle / length) * Math.tan(face + built)) > LEAST_FOCUSING);
      });
      if (!bend) continue;
      const own = scope.beam(use.sequence.key).site;
      const source = runsOf(model, "beam").find(({ site, settings }) => site === own && settings.has("bv")) ?? beam;
      context.report(atAttribute(source, "bv"), {
        message: `With \`bv=-1\`, TWISS gives the edge focusing of ${quoted(bend.name)} the wrong sign, because it has no \`k0\`. Set \`k0\` to its angle divided by its arc length.`,
        related: [[bend.site, "The bend is here"]],
      });
    }
  },
};
