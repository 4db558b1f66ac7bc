import { effectsOf } from "../../catalog";
import { membersNamed, minimisersOf } from "../../model";
import { matchesOf } from "../matches";
import type { Rule } from "../rule";
import { atHead, nameOf } from "../runs";
import { matchOf, replacement } from "../wording";

const GOAL = "vary, name=qf->k1, step=1e-3, lower=0.2, upper=0.4;\nglobal, q1=0.03;\n";

export const rule: Rule = {
  code: "ignored-limits",
  severity: "warning",
  explanation:
    "SIMPLEX and MIGRAD ignore the `lower` and `upper` of VARY. The result can lie outside them, and MAD-X gives no warning. LMDIF and JACOBIAN respect the limits; if one of them runs afterwards, nothing is reported.",
  bad: matchOf(`${GOAL}simplex;\n`),
  good: matchOf(`${GOAL}jacobian;\n`),
  check(context) {
    for (const block of matchesOf(context.model)) {
      const last = minimisersOf(block).at(-1);
      if (!block.isWhole || !last || effectsOf(last.name).minimiser!.keepsLimits) continue;
      const limited = membersNamed(block, "vary").find(
        ({ settings, site }) => site.step < last.site.step && (settings.has("lower") || settings.has("upper")),
      );
      if (!limited) continue;
      const at = atHead(last);
      context.report(at, {
        message: `${nameOf(last)} silently ignores the limits of VARY, so its result can lie outside them. LMDIF and JACOBIAN respect them.`,
        quickFix: replacement("Use JACOBIAN", at.span, "jacobian"),
        related: [[limited.site, "Limits are given here"]],
      });
    }
  },
};
