import { picksRows, Scope, selectionsInForce, textSetting, Unknown } from "../../model";
import type { Rule } from "../rule";
import { atHead, onceEach, runsOf } from "../runs";
import { RING } from "../wording";

const writing = (selects: string): string => `${RING}${selects}\ntwiss, file="twiss.tfs";\n`;

export const rule: Rule = {
  code: "selects-all-rows",
  severity: "warning",
  explanation:
    "A SELECT that names only columns selects every row. Selections accumulate, so another SELECT with a class, pattern or range then has no effect. Put the columns into that SELECT.",
  bad: writing('select, flag=twiss, pattern="^qf";\nselect, flag=twiss, column=name, s, betx;'),
  good: writing('select, flag=twiss, pattern="^qf", column=name, s, betx;'),
  check(context) {
    const { model } = context;
    for (const writer of onceEach(runsOf(model, "twiss", "survey", "ptc_twiss", "write"))) {
      if (!writer.settings.has("file") || writer.site.uncertainty) continue;
      const flag = textSetting(writer, "table") || writer.name;
      const selects = selectionsInForce(new Scope(model, writer.site.step), flag);
      if (selects instanceof Unknown) continue;
      const narrow = selects.findLast(picksRows);
      const wide = selects.findLast((run) => !picksRows(run) && run.settings.has("column"));
      if (!narrow || !wide) continue;
      context.report(atHead(wide), {
        message:
          "This SELECT has no class, pattern or range, so it selects every row, and the other SELECT has no effect. Combine the two, or put `clear` between them.",
        related: [
          [narrow.site, "This SELECT has no effect"],
          [writer.site, "The table is written here"],
        ],
      });
    }
  },
};
