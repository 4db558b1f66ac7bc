import { INERT_COMMANDS } from "../../catalog";
import type { Rule } from "../rule";
import { atHead, nameOf, runsOf } from "../runs";
import { matchOf } from "../wording";

const GOAL = "vary, name=qf->k1;\nglobal, q1=0.03;\n";

export const rule: Rule = {
  code: "inert-command",
  severity: "warning",
  explanation: "MAD-X accepts the command and does nothing. Most of these are left over from MAD8.",
  bad: matchOf(`${GOAL}siman;\n`),
  good: matchOf(`${GOAL}jacobian;\n`),
  check(context) {
    for (const run of runsOf(context.model, ...Object.keys(INERT_COMMANDS)))
      context.report(atHead(run), {
        message: `MAD-X accepts ${nameOf(run)} and does nothing. ${INERT_COMMANDS[run.name]}`,
        cause: run.name,
      });
  },
};
