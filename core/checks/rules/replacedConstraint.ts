import { effectsOf } from "../../catalog";
import { goalsOf, type Setting } from "../../model";
import { placeOfConstraint } from "../constraints";
import { matchesOf } from "../matches";
import type { Rule } from "../rule";
import { atSetting } from "../runs";
import { matchOf, quoted } from "../wording";

const withGoals = (goals: string): string => matchOf(`vary, name=qf->k1;\n${goals}lmdif;\n`);

export const rule: Rule = {
  code: "replaced-constraint",
  severity: "warning",
  explanation:
    "A second constraint on the same function and place silently replaces the first. A lower and an upper bound must be in the same statement.",
  bad: withGoals("constraint, range=qf, betx>5;\nconstraint, range=qf, betx<9;\n"),
  good: withGoals("constraint, range=qf, betx>5, betx<9;\n"),
  check(context) {
    for (const block of matchesOf(context.model)) {
      if (!block.isWhole || block.mode !== "plain") continue;
      const goals = new Map<string, Setting>();
      for (const run of block.members) {
        // A fit in stages changes its goals on purpose.
        if (effectsOf(run.name).minimiser) goals.clear();
        const isFiltered = run.settings.has("class") || run.settings.has("pattern");
        const place = run.name === "constraint" || run.name === "global" ? placeOfConstraint(block, run) : undefined;
        for (const goal of place === undefined || isFiltered ? [] : goalsOf(run)) {
          const key = `${place} ${goal.attribute}`;
          const first = goals.get(key);
          goals.set(key, goal);
          if (!first || textOf(first) === textOf(goal)) continue;
          context.report(atSetting(goal), {
            message: `This silently replaces ${quoted(textOf(first))}, which applies to the same place. MAD-X keeps one constraint for each function and place.`,
            related: [[first.site, "The replaced constraint is here"]],
          });
        }
      }
    }
  },
};

function textOf({ attribute, argument }: Setting): string {
  return `${attribute}${argument?.operator}${argument?.text}`;
}
