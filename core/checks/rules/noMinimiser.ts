import { membersNamed, minimisersOf } from "../../model";
import { matchesOf } from "../matches";
import type { Rule } from "../rule";
import { atHead, nameOf } from "../runs";
import { addingStatement, matchOf } from "../wording";

const GOAL = "vary, name=qf->k1;\nglobal, q1=0.03;\n";

export const rule: Rule = {
  code: "no-minimiser",
  severity: "warning",
  explanation:
    "A MATCH has VARY, but no LMDIF, JACOBIAN, SIMPLEX or MIGRAD after it. MAD-X fits nothing, and the job continues. A constraint after the last minimiser only appears in the summary, and is reported as information.",
  bad: matchOf(GOAL),
  good: matchOf(`${GOAL}lmdif;\n`),
  check(context) {
    for (const block of matchesOf(context.model)) {
      const { end, isWhole, members } = block;
      if (!isWhole || !end || !membersNamed(block, "vary").length || membersNamed(block, "siman").length) continue;
      const last = minimisersOf(block).at(-1);
      if (!last) {
        context.report(atHead(end), {
          message: "This MATCH has no minimiser, so MAD-X fits nothing. Add LMDIF or JACOBIAN before ENDMATCH.",
          quickFix: addingStatement(end, "lmdif;"),
        });
        continue;
      }
      for (const run of members.slice(members.indexOf(last) + 1)) {
        if (!["vary", "constraint", "global"].includes(run.name)) continue;
        context.report(atHead(run), {
          message: `No minimiser comes after this ${nameOf(run)}, so the fit ignores it.`,
          severity: run.name === "vary" ? "warning" : "info",
          related: [[last.site, "The last minimiser is here"]],
          cause: `${end.site.step} ${run.name}`,
        });
      }
    }
  },
};
