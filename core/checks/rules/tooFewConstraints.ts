import { effectsOf } from "../../catalog";
import { goalsOf, minimisersOf, textSetting, type CommandRun, type MatchBlock } from "../../model";
import { counted } from "../../numerics";
import { placeOfConstraint } from "../constraints";
import { matchesOf } from "../matches";
import type { Rule } from "../rule";
import { atHead, nameOf } from "../runs";
import { inCaseOf, matchOf, replacement } from "../wording";

const VARIES = "vary, name=qf->k1;\nvary, name=qd->k1;\n";

export const rule: Rule = {
  code: "too-few-constraints",
  severity: "error",
  explanation:
    "LMDIF or MIGRAD has more variables than constraints. MAD-X skips the fit, and the job continues without matching. JACOBIAN and SIMPLEX accept that. A lower and an upper bound on one function count as one constraint.",
  bad: matchOf(`${VARIES}global, q1=0.03;\nlmdif;\n`),
  good: matchOf(`${VARIES}global, q1=0.03, q2=0.03;\nlmdif;\n`),
  check(context) {
    for (const block of matchesOf(context.model)) {
      if (!block.isWhole || block.mode === "ptc") continue;
      for (const minimiser of minimisersOf(block)) {
        const earlier = block.members.slice(0, block.members.indexOf(minimiser));
        const varied = new Set(earlier.flatMap((run) => (run.name === "vary" ? (textSetting(run, "name") ?? []) : [])));
        const constraints = mostConstraints(block, earlier);
        const at = atHead(minimiser);
        if (constraints >= varied.size) continue;
        if (effectsOf(minimiser.name).minimiser!.needsEnoughConstraints) {
          const name = at.site.file.text.slice(at.site.base + at.span.start, at.site.base + at.span.end);
          const advice = constraints ? " Add constraints, or use JACOBIAN." : "";
          context.report(at, {
            message: `${nameOf(minimiser)} has ${counted(varied.size, "variable")} and ${counted(constraints, "constraint")}. MAD-X skips the fit, and the job continues without matching.${advice}`,
            quickFix: constraints ? replacement("Use JACOBIAN", at.span, inCaseOf(name, "jacobian")) : undefined,
          });
        } else if (constraints === 0)
          context.report(at, {
            message: "There is no constraint before this, so there is nothing to fit.",
            severity: "warning",
          });
      }
    }
  },
};

/** Never too few: it is infinite where a range may hold many elements. */
function mostConstraints(block: MatchBlock, members: readonly CommandRun[]): number {
  const goals = new Set<unknown>();
  for (const run of members) {
    if (run.name !== "constraint" && run.name !== "global") continue;
    const own = goalsOf(run);
    const place = placeOfConstraint(block, run);
    // The rule for ignored attributes explains why these count for nothing.
    const isIgnored = run.settings.has("beta0") || (run.settings.has("expr") && block.mode === "plain");
    if (isIgnored || (own.length && (place === undefined || block.mode === "macro"))) return Infinity;
    if (run.settings.has("expr")) goals.add(run);
    for (const { attribute } of own) goals.add(`${place} ${attribute}`);
  }
  return goals.size;
}
