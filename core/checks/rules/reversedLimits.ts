import { valueSpan } from "../../model";
import { formatNumber } from "../../numerics";
import type { Rule } from "../rule";
import { atAttribute, numberOf, runsOf } from "../runs";
import { matchOf } from "../wording";

const withLimits = (limits: string): string => matchOf(`vary, name=qd->k1, ${limits};\nglobal, q2=0.03;\nlmdif;\n`);

export const rule: Rule = {
  code: "reversed-limits",
  severity: "warning",
  explanation:
    "The `lower` limit of VARY is above its `upper` one. MAD-X does not swap them: the variable stays at a limit. It happens most often with negative strengths.",
  bad: withLimits("lower=-0.2, upper=-0.4"),
  good: withLimits("lower=-0.4, upper=-0.2"),
  check(context) {
    const { model } = context;
    for (const run of runsOf(model, "vary", "ptc_varyknob")) {
      const [first, second] = [run.settings.get("lower"), run.settings.get("upper")];
      if (!first?.argument || !second?.argument) continue;
      const [lower, upper] = [numberOf(model, run, "lower"), numberOf(model, run, "upper")];
      if (lower === undefined || upper === undefined || lower <= upper) continue;
      const edits = [
        { ...valueSpan(first), text: second.argument.text },
        { ...valueSpan(second), text: first.argument.text },
      ].sort((a, b) => a.start - b.start);
      context.report(atAttribute(run, "lower"), {
        message: `The lower limit, ${formatNumber(lower)}, is above the upper one, ${formatNumber(upper)}. MAD-X does not swap them, and the variable stays at a limit.`,
        quickFix: { title: "Swap the limits", edits },
      });
    }
  },
};
