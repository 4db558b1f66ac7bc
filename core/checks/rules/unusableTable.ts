import { tableColumns } from "../../catalog";
import { ALIGNMENT_ERRORS, asOf, FIELD_ERRORS, TableText, textSetting } from "../../model";
import type { Rule } from "../rule";
import { atAttribute, onceEach, runsOf } from "../runs";
import { quoted } from "../wording";

/** The name, the field errors and the alignment errors. Older files end there. */
const LEAST_COLUMNS = 1 + FIELD_ERRORS.length + ALIGNMENT_ERRORS.length;

export const rule: Rule = {
  code: "unusable-table",
  severity: "error",
  explanation:
    "A command cannot use its table. READTABLE crashes on a file with no table in it, and skips one with no `@ TYPE` line. SETERR needs all the columns that ESAVE writes, and otherwise assigns no errors.",
  bad: 'readtable, file="no-type.tfs", table=t;\n',
  good: 'readtable, file="good.tfs", table=t;\n',
  files: { "no-type.tfs": "* A\n$ %le\n1\n", "good.tfs": '@ TYPE %04s "USER"\n* A\n$ %le\n1\n' },
  check(context) {
    const { model } = context;
    for (const incident of context.incidents("unreadable-table"))
      context.report(incident, {
        message: incident.isEmpty
          ? "This file has no table in it. MAD-X crashes or skips the command."
          : "This file has no `@ TYPE` line, so MAD-X skips it with a warning. Add one, or use READMYTABLE.",
      });
    for (const run of onceEach(runsOf(model, "seterr"))) {
      const table = asOf(model.tables.getByKey(textSetting(run, "table") ?? "error"), run.site.step);
      const columns = table?.source instanceof TableText && !table.site.uncertainty ? table.columns : undefined;
      const missing =
        columns &&
        tableColumns("efield")!
          .slice(0, LEAST_COLUMNS)
          .find((name) => !columns.includes(name));
      if (missing)
        context.report(atAttribute(run, "table"), {
          message: `The table has no column ${quoted(missing.toUpperCase())}, so MAD-X warns and assigns no errors. SETERR needs the columns that ESAVE writes.`,
        });
    }
  },
};
