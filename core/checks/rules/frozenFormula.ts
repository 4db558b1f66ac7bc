import { visitValue, type Expression } from "../../../grammars/madx";
import { isArrowSound, Scope, type Value } from "../../model";
import type { Rule } from "../rule";
import { quoted, replacement } from "../wording";
import { formatNumber } from "../../numerics";

export const rule: Rule = {
  code: "frozen-formula",
  severity: "warning",
  explanation:
    "`:=` is used where MAD-X computes the value only once. This happens after `->`, in BEAM, and in release 5.09.03 for `ks` in the definition of a thick solenoid. To make an element follow a variable, update it with a comma, as in `q, k1 := k;`.",
  bad: "k = 0.1;\nq: quadrupole, l=1;\nq->k1 := k;\n",
  good: "k = 0.1;\nq: quadrupole, l=1;\nq, k1 := k;\n",
  check(context) {
    for (const incident of context.incidents("frozen-formula")) {
      const { of, site, span } = incident;
      const { statement } = site;
      if (of === "beam") {
        // It costs nothing unless the value goes on to change.
        const argument =
          statement.kind === "command" ? statement.arguments.find(({ name }) => name?.end === span.start) : undefined;
        const valueAt = (step: number): Value | undefined =>
          argument?.value && new Scope(context.model, step).evaluate(argument.value as Expression);
        const [then, atEnd] = [valueAt(site.step), valueAt(Infinity)];
        const isRepeated = context.model.commands.some((run) => run.name === "beam" && run.site.step > site.step);
        const changes = typeof then === "number" && typeof atEnd === "number" && then !== atEnd && !isRepeated;
        context.report(incident, {
          message: "BEAM computes this once, and does not follow later changes.",
          severity: changes ? "warning" : "hint",
          quickFix: replacement("Write `=`", span, "="),
        });
      } else if (statement.kind === "assignment" && statement.target.kind === "attribute") {
        const { owner, attribute } = statement.target;
        const scope = new Scope(context.model, site.step);
        let canChange = false;
        visitValue(statement.value, (node) => {
          canChange ||=
            node.kind === "name"
              ? !scope.variable(node.key)?.constant
              : node.kind === "attribute" || node.kind === "lookup";
        });
        // Where the arrow reaches nothing, another rule says so.
        if (!canChange || !isArrowSound(scope, statement.target, true)) continue;
        const quickFix =
          scope.element(owner.key) &&
          replacement("Update the element with a comma", { start: owner.end, end: attribute.start }, ", ");
        context.report(incident, {
          message: "After `->`, MAD-X computes `:=` once, and does not follow later changes.",
          quickFix,
        });
      }
    }
    for (const incident of context.incidents("frozen-solenoid")) {
      const { formula, element, value } = incident;
      const meant = context.scope.resolve(formula);
      const isUpdated = context.scope.setting(element, "ks")?.site !== element.site;
      if (typeof value !== "number" || typeof meant !== "number" || meant === value || isUpdated) continue;
      const message = `MAD-X 5.09.03 computes this once, when the solenoid is defined: it stays ${formatNumber(value)}, though ${quoted(formula.text)} becomes ${formatNumber(meant)}. To follow later changes, set it in an update after the definition.`;
      context.report(incident, { message, cause: "solenoid" });
    }
    for (const incident of context.incidents("beam-arrow")) {
      const { attribute } = incident;
      context.report(incident, {
        message: `MAD-X changes only ${quoted(attribute)}, and does not recompute the values that depend on it. Use BEAM to update them too.`,
      });
    }
  },
};
