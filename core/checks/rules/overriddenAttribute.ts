import { constants } from "../../catalog";
import { formatNumber } from "../../numerics";
import type { Context, Rule } from "../rule";
import { atSetting } from "../runs";
import { elementsOfClass, findSettings, usedSequences, type UsedSequence } from "../usedElements";
import { lineWith, quoted } from "../wording";

export const rule: Rule = {
  code: "overridden-attribute",
  severity: "warning",
  explanation:
    "An element has two attributes for one quantity, and they disagree. `harmon` of a cavity silently replaces its `freq`. `kick` of an `hkicker` or `vkicker` replaces its `hkick` or `vkick`.",
  bad: lineWith("rfcavity, volt=2, freq=200, harmon=3"),
  good: lineWith("rfcavity, volt=2, harmon=3"),
  check(context) {
    for (const used of usedSequences(context.model)) {
      if (used.runs.some(({ name }) => name !== "survey")) checkFrequencies(context, used);
      for (const attribute of ["hkick", "vkick"]) {
        const { scope } = used;
        const lost = findSettings(used, attribute, (value, element) => {
          const kick = value !== 0 && element.facts?.name === `${attribute}er` ? scope.stored(element, "kick") : 0;
          return typeof kick === "number" && kick !== 0 && kick !== value;
        });
        for (const { element, setting } of lost)
          context.report(atSetting(setting), {
            message: `${quoted(element.name)} has \`kick\` too, so TWISS silently ignores ${quoted(attribute)}.`,
            cause: attribute,
          });
      }
    }
  },
};

function checkFrequencies(context: Context, { use, scope }: UsedSequence): void {
  const beta = scope.beamValue(scope.beam(use.sequence.key), "beta");
  if (typeof beta !== "number") return;
  for (const cavity of elementsOfClass(use.layout, "rfcavity")) {
    const [given, harmonic] = [scope.stored(cavity, "freq"), scope.stored(cavity, "harmon")];
    if (typeof given !== "number" || typeof harmonic !== "number" || given === 0 || harmonic === 0) continue;
    const actual = (harmonic * beta * constants.get("clight")!) / use.layout.length / 1e6;
    // A rounded frequency beside the harmonic number is only a note.
    if (!(Math.abs(actual / given - 1) > 0.01)) continue;
    context.report(atSetting(scope.setting(cavity, "freq")!), {
      message: `MAD-X silently replaces this frequency with ${formatNumber(actual, 6)} MHz, which follows from \`harmon=${harmonic}\`. Give only one of the two.`,
      cause: "freq",
    });
  }
}
