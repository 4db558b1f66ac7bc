import { isAllSeen, membersNamed, minimisersOf, Scope, textSetting, type CommandRun, type Model } from "../../model";
import { matchesOf } from "../matches";
import type { Context, Rule } from "../rule";
import { atAttribute, atHead, isOn, lastBefore, nameOf, numberOf, onceEach, runsOf } from "../runs";
import { settingsIn } from "../usedElements";
import { matchOf, quoted } from "../wording";

const withStrategy = (strategy: number): string =>
  matchOf(`vary, name=qf->k1;\nglobal, q1=0.03;\njacobian, strategy=${strategy};\n`);

export const rule: Rule = {
  code: "conflicting-options",
  severity: "error",
  explanation:
    "An option does not work with another one. `jacobian, strategy=2` crashes MAD-X outside `match, use_macro`, and GLOBAL and WEIGHT do nothing inside it. APERTURE is skipped after `twiss, centre` if a thick element has an aperture. With `chrom`, a sector map has every row twice; this is reported as information.",
  bad: withStrategy(2),
  good: withStrategy(3),
  check(context) {
    const { model } = context;
    checkMatches(context);
    for (const run of runsOf(model, "twiss")) {
      if (run.settings.has("sectormap") && isOn(model, run, "sectormap") && isOn(model, run, "chrom"))
        context.report(atAttribute(run, "sectormap"), {
          message:
            "With `chrom`, MAD-X silently writes every row of the sector map twice. Compute the map in a separate TWISS.",
          severity: "info",
        });
    }
    for (const run of onceEach(runsOf(model, "aperture"))) {
      const twiss = lastBefore(runsOf(model, "twiss", "match"), run.site.step);
      if (twiss?.name !== "twiss" || twiss.use !== run.use || !isOn(model, twiss, "centre")) continue;
      const thick = isAllSeen(model, twiss.site.step, run.site.step) ? thickWithAperture(model, run) : undefined;
      if (thick)
        context.report(atHead(run), {
          message: `MAD-X skips APERTURE after a TWISS with \`centre\`, because ${quoted(thick)} has a length and an aperture. Run a TWISS without \`centre\` before it.`,
          related: [[twiss.site, "The TWISS is here"]],
        });
    }
  },
};

function checkMatches(context: Context): void {
  const { model } = context;
  for (const block of matchesOf(model)) {
    if (!block.isWhole) continue;
    for (const run of block.mode === "plain" ? membersNamed(block, "jacobian") : []) {
      if (numberOf(model, run, "strategy") === 2)
        context.report(atAttribute(run, "strategy"), {
          message: "`strategy=2` works only with `match, use_macro`. Here it crashes MAD-X.",
        });
    }
    if (block.mode !== "macro") continue;
    for (const run of membersNamed(block, "global", "weight", "gweight")) {
      const advice = run.name === "global" ? "`constraint, expr=table(summ, q1)=…`" : "`weight` of CONSTRAINT";
      context.report(atHead(run), {
        message: `With \`use_macro\`, MAD-X ignores ${nameOf(run)}. Use ${advice}.`,
        severity: "warning",
      });
    }
    const [first] = minimisersOf(block);
    const isInside = (step: number): boolean => step > block.match.site.step && step < (first?.site.step ?? -1);
    const hasMacro = model
      .list("blocksMet")
      .some(({ step, statement }) => isInside(step) && statement.kind === "macro");
    if (first && !hasMacro && !membersNamed(block, "use_macro").length && membersNamed(block, "constraint").length)
      context.report(atAttribute(block.match, "use_macro"), {
        message: "This MATCH has no macro, so MAD-X crashes. Define a macro in it, or name one with USE_MACRO.",
      });
  }
}

function thickWithAperture(model: Model, run: CommandRun): string | undefined {
  if (!run.use || textSetting(run, "range")) return undefined;
  const scope = new Scope(model, run.site.step);
  return settingsIn(model, run.use.layout)
    .get("aperture")
    ?.find(({ element }) =>
      [scope.number(element, "l"), scope.array(element, "aperture")[0]].every(
        (size) => typeof size === "number" && size > 0,
      ),
    )?.element.name;
}
