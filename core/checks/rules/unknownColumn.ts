import type { Command, Word } from "../../../grammars/madx";
import { attributeRole, derivedColumns, findCommand, suggest, tableColumns, type CommandFacts } from "../../catalog";
import { asOf, bind, listSetting, textSetting, type Model, type Site } from "../../model";
import { isEverSet } from "../misspelling";
import type { Context, Rule } from "../rule";
import { didYouMean, inCaseOf, quoted, RING } from "../wording";

export const rule: Rule = {
  code: "unknown-column",
  severity: "warning",
  explanation:
    "The table has no column of this name. SELECT treats the name as a variable and silently writes zeros, `table()` silently gives 0, and PLOT leaves it out.",
  bad: `${RING}select, flag=twiss, column=name, s, betax;
twiss;
`,
  good: `${RING}select, flag=twiss, column=name, s, betx;
twiss;
`,
  check(context) {
    const { model } = context;
    for (const run of model.commands) {
      if (run.name !== "select" && run.name !== "plot" && run.name !== "write") continue;
      const isSelect = run.name === "select";
      const name = isSelect
        ? textSetting(run, "flag")
        : (textSetting(run, "table") ?? (run.name === "plot" && !run.settings.has("table") ? "twiss" : undefined));
      const table = asOf(model.tables.get(name ?? ""), isSelect ? Infinity : run.site.step);
      const columns = isSelect && (name === "twiss" || name === "survey") ? tableColumns(name) : table?.columns;
      // PTC fills tables of the same names with more columns.
      if (!columns || model.incompleteFrom || (table && !table.columns) || run.settings.has("trackfile")) continue;
      for (const bound of bind(findCommand(run.name)!, (run.site.statement as Command).arguments).bound) {
        if (attributeRole(run.name, bound.attribute.name) !== "column") continue;
        if (bound.kind !== "strings" && bound.kind !== "string") continue;
        for (const word of [bound.value].flat()) {
          if (!isSelect && table?.type && isSelected(model, word.key)) continue;
          // PLOT draws the square root of β under these names.
          if (run.name === "plot" && /^rbet[xy]$/.test(word.key)) continue;
          if (isSelect && (isEverSet(model, word.key) || derivedColumns.includes(word.key))) continue;
          report(
            context,
            run.site,
            word,
            columns,
            name!,
            isSelect ? "silently writes zeros" : "leaves it out",
            findCommand(run.name),
          );
        }
      }
    }
    for (const incident of context.incidents("table-read")) {
      const { lookup, table, site } = incident;
      const { words, callee } = lookup;
      if (!table?.columns || words.length < 2 || model.incompleteFrom) continue;
      const isSecond =
        callee.key !== "table" ||
        words.length === 2 ||
        table.columns.includes(words[1]!.key) ||
        /^\d/.test(words[2]!.key);
      const word = words[isSecond ? 1 : words.length - 1]!;
      if (word.key !== "tablelength" && !(table.type && isSelected(model, word.key)))
        report(context, site, word, table.columns, table.name, "silently reads 0", undefined);
    }
  },
};

/** SELECT adds variables to a built-in table as columns. */
function isSelected(model: Model, key: string): boolean {
  return model.commands.some((run) => run.name === "select" && listSetting(run, "column").includes(key));
}

function report(
  context: Context,
  site: Site,
  word: Word,
  columns: readonly string[],
  table: string,
  effect: string,
  facts: CommandFacts | undefined,
): void {
  const key = word.key.toLowerCase();
  if (columns.includes(key) || !/^[a-z][\w.]*$/.test(key)) return;
  const meant = suggest(key, columns) ?? (facts && suggest(key, facts.attributes.keys()));
  const { hint, quickFix } = didYouMean(word, meant && inCaseOf(word.text, meant));
  context.report(
    { site, span: word },
    {
      message: `The table ${quoted(table)} has no column ${quoted(word.text)}. MAD-X ${effect}.${hint}`,
      quickFix,
      facts,
      cause: `${table} ${key}`,
    },
  );
}
