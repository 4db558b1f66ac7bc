import { PTC_LAYOUT } from "../../catalog";
import { isAllSeen } from "../../model";
import { changeBetween } from "../changes";
import type { Rule } from "../rule";
import { atHead, between, lastBefore, nameOf, onceEach, runsOf } from "../runs";
import { CELL, inPtc, quoted } from "../wording";

const TWISS = "ptc_twiss, betx=5, bety=5;\n";

export const rule: Rule = {
  code: "stale-ptc-layout",
  severity: "warning",
  explanation:
    "A strength or a field error changes after PTC_CREATE_LAYOUT, which has copied the lattice. PTC silently continues with the old values. Create the layout again after the change.",
  bad: CELL + inPtc(`kq = 0.3;\n${TWISS}`),
  good: `${CELL}kq = 0.3;\n${inPtc(TWISS)}`,
  check(context) {
    const { model } = context;
    const makers = runsOf(
      model,
      PTC_LAYOUT.madeBy,
      "ptc_end",
      "ptc_refresh_k",
      "ptc_read_errors",
      "ptc_move_to_layout",
    );
    const readers = runsOf(model, ...PTC_LAYOUT.readBy);
    // In a loop, the last pass shows what the others have changed.
    for (const run of new Set([...onceEach(readers), ...onceEach(readers.toReversed())])) {
      const layout = lastBefore(makers, run.site.step);
      if (layout?.name !== PTC_LAYOUT.madeBy || !layout.use || layout.site.uncertainty || run.site.uncertainty)
        continue;
      const [from, to] = [layout.site.step, run.site.step];
      if (!isAllSeen(model, from, to)) continue;
      const errors = between(runsOf(model, "efcomp"), from, to).find(({ use }) => use === layout.use);
      const change = errors ? undefined : changeBetween(model, layout.use, "strengths", from, to);
      const site = (change ?? errors)?.site;
      if (!site) continue;
      context.report(atHead(run), {
        message: `${nameOf(run)} ignores ${change ? `the change of ${quoted(change.name)}` : "the field errors"}, because PTC_CREATE_LAYOUT copied the lattice earlier. Repeat PTC_CREATE_LAYOUT here.`,
        related: [
          [layout.site, "The layout is created here"],
          [site, "The change is here"],
        ],
        cause: String(site.step),
      });
    }
  },
};
