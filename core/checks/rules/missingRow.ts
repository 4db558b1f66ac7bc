import { listSetting } from "../../model";
import type { Rule } from "../rule";
import { runsOf } from "../runs";
import { quoted, replacement, RING } from "../wording";

const withSize = (operator: string): string => `${RING}twiss;
size ${operator} sqrt(table(twiss, betx) * 1e-6);
select, flag=twiss, column=name, s, size;
twiss, file="sizes.tfs";
`;

export const rule: Rule = {
  code: "missing-row",
  severity: "warning",
  explanation:
    "`table(twiss, column)` does not name a row, and is computed immediately. It has a value only while TWISS fills a row, so MAD-X silently reads 0. To define your own column, use `:=`. Otherwise, add the name of an element.",
  bad: withSize("="),
  good: withSize(":="),
  check(context) {
    for (const incident of context.incidents("table-read")) {
      const { lookup, table, site } = incident;
      const { callee, words } = lookup;
      const column = words[1]?.key ?? "";
      if (callee.key !== "table" || words.length !== 2 || table?.type !== "twiss" || !table.columns?.includes(column))
        continue;
      const { statement } = site;
      const target = statement.kind === "assignment" && statement.target.kind === "name" ? statement.target.key : "";
      const isColumn = runsOf(context.model, "select").some((run) => listSetting(run, "column").includes(target));
      const advice = isColumn
        ? `Write \`:=\` to compute ${quoted(target)} for each row.`
        : `Name the row, as in \`table(${table.name}, element, ${column})\`.`;
      context.report(incident, {
        message: `This does not name a row, so MAD-X silently reads 0 here. ${advice}`,
        quickFix:
          isColumn && statement.kind === "assignment" ? replacement("Write `:=`", statement.operator, ":=") : undefined,
      });
    }
  },
};
