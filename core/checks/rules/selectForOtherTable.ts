import { isAllSeen, mainTableName, Scope, selectionsInForce, textSetting, Unknown, valueSpan } from "../../model";
import type { Rule } from "../rule";
import { atAttribute, firstAfter, nameOf, onceEach, runsOf } from "../runs";
import { quoted, replacement, RING } from "../wording";

const writing = (flag: string): string =>
  `${RING}select, flag=${flag}, column=name, s, betx;\ntwiss, table=mine, file="mine.tfs";\n`;

export const rule: Rule = {
  code: "select-for-other-table",
  severity: "warning",
  explanation:
    "A SELECT applies to the table that its `flag` names, but the command after it writes a table with a different name. MAD-X then writes all rows and columns. The table of PTC_TWISS is called `ptc_twiss`.",
  bad: writing("twiss"),
  good: writing("mine"),
  check(context) {
    const { model } = context;
    const writers = runsOf(model, "twiss", "survey", "ptc_twiss", "write").filter(({ settings }) =>
      settings.has("file"),
    );
    for (const run of onceEach(runsOf(model, "select"))) {
      const { step, uncertainty } = run.site;
      const writer = firstAfter(writers, step);
      if (textSetting(run, "flag") !== "twiss" || !run.settings.has("column") || !writer || uncertainty) continue;
      const table = mainTableName(writer);
      if (!writer.name.endsWith("twiss") || !isAllSeen(model, step, Infinity)) continue;
      if (writers.some((other) => other.site.step > step && mainTableName(other) === "twiss")) continue;
      const own = selectionsInForce(new Scope(model, writer.site.step), table);
      if (own instanceof Unknown || own.length || writer.settings.get("table")?.value instanceof Unknown) continue;
      context.report(atAttribute(run, "flag"), {
        message: `This selection is for the table \`twiss\`, but ${nameOf(writer)} writes the table ${quoted(table)}, with all its columns. Write ${quoted(`flag=${table}`)}.`,
        quickFix: replacement(`Write ${quoted(table)}`, valueSpan(run.settings.get("flag")!), table),
        related: [[writer.site, "The table is written here"]],
      });
    }
  },
};
