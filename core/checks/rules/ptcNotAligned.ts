import { PTC_LAYOUT } from "../../catalog";
import { errorsOf, isAllSeen, Scope, Unknown } from "../../model";
import type { Rule } from "../rule";
import { atHead, lastBefore, nameOf, onceEach, runsOf } from "../runs";
import { addingStatement, CELL, inPtc } from "../wording";

const misaligned = (align: string): string =>
  `${CELL}select, flag=error, class=quadrupole;\nealign, dx=1e-3;\n${inPtc(`${align}ptc_twiss, betx=5, bety=5;\n`)}`;
/** The first alignment errors move the element. The others belong to monitors and apertures. */
const DISPLACEMENTS = 6;

export const rule: Rule = {
  code: "ptc-not-aligned",
  severity: "warning",
  explanation: "The lattice has alignment errors, but PTC ignores them unless PTC_ALIGN follows PTC_CREATE_LAYOUT.",
  bad: misaligned(""),
  good: misaligned("ptc_align;\n"),
  check(context) {
    const { model } = context;
    const steps = runsOf(model, PTC_LAYOUT.madeBy, "ptc_align", "ptc_end", "ptc_move_to_layout");
    for (const run of onceEach(runsOf(model, ...PTC_LAYOUT.readBy))) {
      const layout = lastBefore(steps, run.site.step);
      if (layout?.name !== PTC_LAYOUT.madeBy || !layout.use || !isAllSeen(model, layout.site.step, run.site.step))
        continue;
      const errors = errorsOf(new Scope(model, run.site.step), layout.use);
      if (errors instanceof Unknown) continue;
      const moved = [...errors.values()].find(({ alignment }) => alignment?.slice(0, DISPLACEMENTS).some(Boolean));
      if (!moved) continue;
      context.report(atHead(run), {
        message: `${nameOf(run)} ignores the alignment errors, because there is no PTC_ALIGN after PTC_CREATE_LAYOUT.`,
        quickFix: addingStatement(run, "ptc_align;"),
        related: [[moved.runs.at(-1)?.site, "The errors are set here"]],
        cause: String(layout.site.step),
      });
    }
  },
};
