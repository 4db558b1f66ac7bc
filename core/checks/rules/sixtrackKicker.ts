import { Scope } from "../../model";
import type { Rule } from "../rule";
import { atHead, onceEach, runsOf } from "../runs";
import { elementsOfClass } from "../usedElements";
import { lineWith, quoted } from "../wording";

const CONVERT = "twiss, betx=1, bety=1;\nsixtrack;\n";

export const rule: Rule = {
  code: "sixtrack-kicker",
  severity: "warning",
  explanation: "SIXTRACK silently omits a powered `kicker` or `tkicker`. It converts `hkicker` and `vkicker`.",
  bad: lineWith("kicker, hkick=1e-3", CONVERT),
  good: lineWith("hkicker, kick=1e-3", CONVERT),
  check(context) {
    const { model } = context;
    for (const run of onceEach(runsOf(model, "sixtrack"))) {
      const scope = new Scope(model, run.site.step);
      const kicker =
        run.use &&
        elementsOfClass(run.use.layout, "kicker", "tkicker").find((element) =>
          ["hkick", "vkick"]
            .map((kick) => scope.stored(element, kick))
            .some((kick) => typeof kick === "number" && kick),
        );
      if (!kicker) continue;
      context.report(atHead(run), {
        message: `SIXTRACK silently omits the kick of the ${kicker.facts!.name} ${quoted(kicker.name)}. Use an \`hkicker\` or a \`vkicker\`.`,
        related: [[kicker.site, "It is defined here"]],
      });
    }
  },
};
