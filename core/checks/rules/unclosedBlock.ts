import { isAllSeen, type CommandRun } from "../../model";
import type { Rule } from "../rule";
import { atHead, nameOf, runsOf } from "../runs";
import { addingStatement, RING } from "../wording";

const FIT = `${RING}match, sequence=ring;\nvary, name=qf->k1;\nglobal, q1=0.03;\nlmdif;\n`;

export const rule: Rule = {
  code: "unclosed-block",
  severity: "warning",
  explanation:
    "ENDMATCH or ENDTRACK is missing, and this affects a later command. MAD-X ignores a second MATCH or TRACK, and adds what follows to the first. Inside a MATCH, TWISS does not fill a table.",
  bad: `${FIT}twiss, file="ring.tfs";\n`,
  good: `${FIT}endmatch;\ntwiss, file="ring.tfs";\n`,
  check(context) {
    const { model } = context;
    for (const [opener, closer, ...others] of [
      ["match", "endmatch", "twiss"],
      ["track", "endtrack"],
    ] as const) {
      const runs = runsOf(model, opener, closer, ...others);
      const lastCloser = runsOf(model, closer).at(-1)?.site.step ?? -1;
      let open: CommandRun | undefined;
      for (const run of runs) {
        const { name, site } = run;
        const isAgain = name === opener;
        const suffers = isAgain || (name !== closer && site.step > lastCloser);
        if (open && suffers && !site.uncertainty && isAllSeen(model, open.site.step, site.step)) {
          const outcome = isAgain
            ? "MAD-X ignores this one, and adds what follows to it"
            : "this TWISS does not fill a table";
          context.report(atHead(run), {
            message: `The previous ${nameOf(open)} has no ${closer.toUpperCase()}, so ${outcome}.`,
            severity: isAgain ? "error" : "warning",
            quickFix: addingStatement(run, `${closer};`),
            related: [[open.site, "It starts here"]],
          });
          open = undefined;
        }
        if (isAgain || name === closer) open = isAgain && !site.uncertainty ? run : undefined;
      }
    }
  },
};
