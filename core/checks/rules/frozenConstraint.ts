import { parseExpression, visitValue, type Expression } from "../../../grammars/madx";
import { comparisonOf, Formula, membersNamed, Scope, textSetting, type Variable } from "../../model";
import { matchesOf } from "../matches";
import type { Rule } from "../rule";
import { atAttribute } from "../runs";
import { quoted, RING } from "../wording";

const withTune = (operator: string): string => `${RING}twiss;
tune ${operator} table(summ, q1);
match, use_macro;
vary, name=qf->k1;
optics: macro = { twiss; };
constraint, expr=tune=0.03;
lmdif;
endmatch;
`;

export const rule: Rule = {
  code: "frozen-constraint",
  severity: "warning",
  explanation:
    "A constraint of `match, use_macro` reads only variables that keep their values during the fit. So no varied parameter can change it. Most often a variable took a value from a table with `=`, outside the macro.",
  bad: withTune("="),
  good: withTune(":="),
  check(context) {
    const { model } = context;
    for (const block of matchesOf(model)) {
      const { match, end, mode, isWhole } = block;
      if (!isWhole || !end || mode !== "macro" || model.partlyKnownAssignments.length) continue;
      const scope = new Scope(model, end.site.step);
      const varied = membersNamed(block, "vary").map((run) => textSetting(run, "name"));
      for (const run of varied.length ? membersNamed(block, "constraint") : []) {
        const sides = comparisonOf(run);
        const read: Variable[] = [];
        const canMove = (expression: Expression): boolean => {
          let moves = false;
          visitValue(expression, (node) => {
            if (["attribute", "lookup", "malformed"].includes(node.kind)) moves = true;
            if (node.kind !== "name") return;
            const variable = scope.variable(node.key);
            if (!variable || variable.step > match.site.step || varied.includes(node.key)) moves = true;
            else if (!read.includes(variable)) {
              read.push(variable);
              if (variable.value instanceof Formula && canMove(variable.value.expression)) moves = true;
            }
          });
          return moves;
        };
        if (!sides || [sides.left, sides.right].some((side) => canMove(parseExpression(side)))) continue;
        const frozen = read.find(({ value, origin }) => origin === "assignment" && !(value instanceof Formula));
        if (!frozen) continue;
        context.report(atAttribute(run, "expr"), {
          message: `${quoted(frozen.name)} got its value before the MATCH, so this constraint never changes. Define it with \`:=\`, or set it in the macro.`,
          related: [[frozen.site, `${frozen.name} is set here`]],
        });
      }
    }
  },
};
