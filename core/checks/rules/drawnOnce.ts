import { visitValue, type Argument } from "../../../grammars/madx";
import { isRandomFunction, Scope, selectionsInForce, Unknown } from "../../model";
import { counted } from "../../numerics";
import { assignmentsBy } from "../assignedErrors";
import type { Rule } from "../rule";
import { atSetting } from "../runs";
import { RING, withOperator } from "../wording";

const aligning = (operator: string): string =>
  `${RING}select, flag=error, class=quadrupole;\nealign, dx${operator}1e-3*gauss();\n`;

export const rule: Rule = {
  code: "drawn-once",
  severity: "warning",
  explanation:
    "A random error is given with `=`. MAD-X draws the number once, and all selected elements get the same error. With `:=`, each gets its own error. For a range, such as the magnets of one girder, this is reported as information.",
  bad: aligning("="),
  good: aligning(":="),
  check(context) {
    const { model } = context;
    for (const { run, reached } of [...assignmentsBy(model, "ealign"), ...assignmentsBy(model, "efcomp")]) {
      const setting = [...run.settings.values()].find(({ argument }) => argument?.operator === "=" && draws(argument));
      // The slices of one magnet should share their error.
      const magnets = new Set(reached.map(({ element, index }) => element.slice?.of ?? index));
      if (!setting || magnets.size < 2) continue;
      const selects = selectionsInForce(new Scope(model, run.site.step), "error");
      const isGirder = selects instanceof Unknown || selects.every(({ settings }) => settings.has("range"));
      context.report(atSetting(setting), {
        message: `With \`=\`, the random number is drawn once, and all ${counted(reached.length, "element")} get the same error. Write \`:=\`.`,
        severity: isGirder ? "info" : "warning",
        quickFix: withOperator(setting.argument!, ":="),
      });
    }
  },
};

function draws({ value }: Argument): boolean {
  let found = false;
  visitValue(value, (node) => (found ||= node.kind === "call" && isRandomFunction(node.callee.key)));
  return found;
}
