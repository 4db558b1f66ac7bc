import { overwrittenScripts, valueSpan } from "../../model";
import { basename } from "../../project";
import type { Rule } from "../rule";
import { quoted, RING } from "../wording";

export const rule: Rule = {
  code: "overwrites-script",
  severity: "warning",
  explanation:
    "A command writes a table over one of the job's own scripts. MAD-X does not ask, and the script is lost. Such a job runs only after you confirm it, or with `madxw run --force`. A job may still SAVE or print a script over one that it has read.",
  bad: `${RING}twiss, file="job.madx";
`,
  good: `${RING}twiss, file="job.tfs";
`,
  check(context) {
    for (const { site, setting, script } of overwrittenScripts(context.model)) {
      context.report(
        { site, span: valueSpan(setting) },
        { message: `This replaces the script ${quoted(basename(script))} with a table. Choose another file name.` },
      );
    }
  },
};
