import { Scope, textSetting } from "../../model";
import type { Rule } from "../rule";
import { atHead, runsOf } from "../runs";
import { CELL, quoted } from "../wording";

const SLICE = "makethin, sequence=cell;\nuse, sequence=cell;\n";

export const rule: Rule = {
  code: "skipped-makethin",
  severity: "error",
  explanation:
    "MAKETHIN slices only a sequence whose positions refer to the centres. With `refer=entry` or `exit` MAD-X warns, and the job continues with the thick sequence.",
  bad: CELL.replace("l=6", "l=6, refer=entry") + SLICE,
  good: CELL + SLICE,
  check(context) {
    const { model } = context;
    for (const run of runsOf(model, "makethin")) {
      const scope = new Scope(model, run.site.step - 1);
      const sequence = scope.sequence(textSetting(run, "sequence") ?? "");
      if (!sequence || sequence.toCentre === 0 || sequence.site.uncertainty || scope.staleSince(sequence.step))
        continue;
      context.report(atHead(run), {
        message: `${quoted(sequence.name)} has \`refer=${sequence.toCentre > 0 ? "entry" : "exit"}\`, and MAKETHIN needs \`centre\`. MAD-X skips it, and the job continues with the thick sequence.`,
        related: [[sequence.site, "The sequence is defined here"]],
      });
    }
  },
};
