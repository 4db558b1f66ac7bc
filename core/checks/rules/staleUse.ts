import { effectsOf } from "../../catalog";
import { isAllSeen, textSetting, type CommandRun, type Site, type Use } from "../../model";
import { changeBetween } from "../changes";
import type { Context, Rule } from "../rule";
import { atHead, lastBefore, nameOf, runsOf } from "../runs";
import { addingStatement, CELL, quoted } from "../wording";

const TWISS = "twiss, betx=5, bety=5;\n";

export const rule: Rule = {
  code: "stale-use",
  severity: "warning",
  explanation:
    "A command computes with the sequence as the last USE expanded it, and it has changed since. USE fixes all lengths and positions, and the slices of MAKETHIN take effect only after a new USE. MAD-X gives no warning. Strengths may change at any time.",
  bad: `${CELL}q, l=2;\n${TWISS}`,
  good: `${CELL}q, l=2;\nuse, sequence=cell;\n${TWISS}`,
  check(context) {
    const { model } = context;
    const checkedUpTo = new Map<Use, number>();
    const passesOf = new Map<Site["statement"], number>();
    for (const run of model.commands) {
      const { use, name, site } = run;
      const { needsUse, computesOptics } = effectsOf(name);
      const computes =
        (needsUse && computesOptics) || name === "survey" || (name === "match" && !run.settings.has("use_macro"));
      if (!use || !computes || site.uncertainty || use.site.uncertainty) continue;
      const from = checkedUpTo.get(use) ?? use.site.step;
      if (from === Infinity) continue;
      const passes = (passesOf.get(site.statement) ?? 0) + 1;
      passesOf.set(site.statement, passes);
      // In a loop, the second pass shows what the first has changed.
      const isOver =
        run.settings.has("vlength") ||
        (passes <= 2 && (reportSlicing(context, run, use) || reportChange(context, run, use, from)));
      checkedUpTo.set(use, isOver ? Infinity : site.step);
    }
  },
};

function reportSlicing(context: Context, run: CommandRun, { sequence }: Use): boolean {
  const { model } = context;
  const names = (each: CommandRun): boolean =>
    (textSetting(each, "sequence") ?? textSetting(each, "period")) === sequence.key;
  const last = lastBefore(runsOf(model, "makethin", "use").filter(names), run.site.step);
  if (last?.name !== "makethin" || last.site.uncertainty || sequence.toCentre !== 0) return false;
  if (!isAllSeen(model, last.site.step, run.site.step)) return false;
  context.report(atHead(run), {
    message: `There is no USE after MAKETHIN, so ${nameOf(run)} silently computes with the thick lattice.`,
    quickFix: addingStatement(run, `use, sequence=${sequence.name};`),
    related: [[last.site, "The sequence is sliced here"]],
  });
  return true;
}

function reportChange(context: Context, run: CommandRun, use: Use, from: number): boolean {
  const change = changeBetween(context.model, use, "geometry", from, run.site.step);
  if (!change) return false;
  context.report(
    { site: change.site, span: change.site.statement },
    {
      message: `USE has fixed the lengths and positions in ${quoted(use.sequence.name)}, so the next ${nameOf(run)} silently ignores this change of ${quoted(change.name)}. Repeat USE after it.`,
      related: [
        [use.site, "The last USE is here"],
        [run.site, `${nameOf(run)} is here`],
      ],
    },
  );
  return true;
}
