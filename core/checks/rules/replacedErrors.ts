import { effectsOf } from "../../catalog";
import { ALIGNMENT_ERRORS, errorsOf, Scope, Unknown } from "../../model";
import { assignmentsBy } from "../assignedErrors";
import type { Rule } from "../rule";
import { atHead, between } from "../runs";
import { addingStatement, quoted, RING } from "../wording";

const aligning = (middle: string): string =>
  `${RING}select, flag=error, class=quadrupole;\nealign, dx=1e-3;\n${middle}ealign, dy=1e-3;\n`;

export const rule: Rule = {
  code: "replaced-errors",
  severity: "warning",
  explanation:
    "An EALIGN replaces all alignment errors of the selected elements, so those of an earlier EALIGN become 0 before anything has used them. Selections accumulate until `select, flag=error, clear`. To add errors together, use `eoption, add`.",
  bad: aligning(""),
  good: aligning("eoption, add;\n"),
  check(context) {
    const { model } = context;
    for (const { run, use, adds, reached } of assignmentsBy(model, "ealign")) {
      const before = adds ? undefined : errorsOf(new Scope(model, run.site.step - 1), use);
      if (!before || before instanceof Unknown) continue;
      for (const { index, element } of reached) {
        const { alignment = [], runs = [] } = before.get(index) ?? {};
        const lost = ALIGNMENT_ERRORS.find((name, at) => alignment[at] && !run.settings.has(name));
        const earlier = runs.findLast(({ name }) => name === "ealign");
        if (!lost || !earlier?.settings.has(lost)) continue;
        const isUsed = between(model.commands, earlier.site.step, run.site.step).some(
          ({ name }) => effectsOf(name).consumesLattice || ["esave", "etable", "eprint"].includes(name),
        );
        if (!isUsed)
          context.report(atHead(run), {
            message: `This EALIGN also applies to ${quoted(element.name)}, and sets its earlier ${quoted(lost)} back to 0. Clear the selection first, or use \`eoption, add\`.`,
            quickFix: addingStatement(run, "eoption, add;"),
            related: [[earlier.site, "The earlier errors are set here"]],
          });
        break;
      }
    }
  },
};
