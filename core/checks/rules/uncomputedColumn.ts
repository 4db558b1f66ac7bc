import type { Command, Span, Word } from "../../../grammars/madx";
import { findCommand, flagForColumn, ptcOptionsForColumn } from "../../catalog";
import {
  bind,
  goalsOf,
  listSetting,
  membersNamed,
  Scope,
  selectionsInForce,
  Unknown,
  type CommandRun,
  type Model,
  type Site,
} from "../../model";
import { matchesOf } from "../matches";
import type { Context, Rule } from "../rule";
import { atSetting, isOff, nameOf, numberOf, onceEach, runsOf } from "../runs";
import { isPeriodic, opticsRunOf, tableOf, tableWriters } from "../tableOutput";
import { addingAttribute, quoted, RING } from "../wording";

const READ = "i2 = table(summ, synch_2);\n";

export const rule: Rule = {
  code: "uncomputed-column",
  severity: "warning",
  explanation:
    "The job reads, writes or constrains a column that stays 0 because an option is missing. The chromatic functions, the radiation integrals and the chromaticity of a line need `chrom`; `re11` to `re66` need `rmatrix`; `beta11` and similar columns need `ripken`. In PTC_TWISS, dispersion needs `icase=5`, and chromaticity also needs `no=2`.",
  bad: `${RING}twiss;\n${READ}`,
  good: `${RING}twiss, chrom;\n${READ}`,
  check(context) {
    const { model } = context;
    for (const { lookup, site } of context.incidents("table-read")) {
      const [table, ...rest] = lookup.words;
      const column = rest.findLast(({ key }) => !/^\d/.test(key));
      if (lookup.callee.key === "table" && column)
        report(context, site, column, column.key, opticsRunOf(model, table!.key, site.step));
    }
    for (const plot of onceEach(runsOf(model, "plot"))) {
      const source = plot.settings.has("ptc") ? undefined : opticsRunOf(model, tableOf(plot)!, plot.site.step);
      for (const word of source ? columnWords(plot) : []) report(context, plot.site, word, word.key, source);
    }
    for (const block of matchesOf(model)) {
      const goals = block.mode === "plain" ? membersNamed(block, "constraint", "global").flatMap(goalsOf) : [];
      for (const goal of goals) report(context, goal.site, atSetting(goal).span, goal.attribute, block.match);
    }
    checkSelections(context);
  },
};

/** One list of columns often serves many TWISS commands. It is at fault only if none of them fills the column. */
function checkSelections(context: Context): void {
  const { model } = context;
  const selects = runsOf(model, "select");
  if (!selects.some((run) => listSetting(run, "column").some((column) => flagForColumn(column, true)))) return;
  const sources = new Map<CommandRun, (CommandRun | undefined)[]>();
  for (const writer of onceEach(tableWriters(model))) {
    const table = tableOf(writer) ?? "";
    const source = writer.name === "write" ? opticsRunOf(model, table, writer.site.step) : writer;
    const inForce = selectionsInForce(new Scope(model, writer.site.step), table);
    for (const select of inForce instanceof Unknown ? [] : inForce)
      sources.set(select, [...(sources.get(select) ?? []), source]);
  }
  for (const [select, runs] of sources) {
    for (const word of columnWords(select)) {
      const flag = flagForColumn(word.key, true);
      if (flag && runs.every((run) => run?.name === "twiss" && isOff(model, run, flag)))
        report(context, select.site, word, word.key, runs[0]);
    }
  }
}

function columnWords({ name, site }: CommandRun): Word[] {
  return bind(findCommand(name)!, (site.statement as Command).arguments).bound.flatMap((bound) =>
    bound.kind === "strings" && /^(column|vaxis\d?)$/.test(bound.attribute.name) ? bound.value : [],
  );
}

function report(context: Context, site: Site, span: Span, column: string, source: CommandRun | undefined): void {
  const option = source && missingOption(context.model, source, column);
  if (!option) return;
  // A fix edits the text of the finding's own file.
  const shift = source.site.base - site.base;
  const fix = source.site.file === site.file && !option.includes("=") ? addingAttribute(source, option) : undefined;
  context.report(
    { site, span },
    {
      message: `${quoted(column)} is not computed, because ${nameOf(source)} has no ${quoted(option)}. MAD-X silently ${source.name === "match" ? "uses 0, whatever is varied" : "gives a wrong value"}.`,
      quickFix: fix && {
        title: `${fix.title} to ${nameOf(source)}`,
        edits: fix.edits.map(({ start, end, text }) => ({ start: start + shift, end: end + shift, text })),
      },
      related: [[source.site, `The ${nameOf(source)} is here`]],
      cause: `${source.site.step} ${option}`,
    },
  );
}

function missingOption(model: Model, run: CommandRun, column: string): string | undefined {
  if (run.name === "ptc_twiss") {
    const lacking = Object.entries(ptcOptionsForColumn(column)).find(
      ([name, least]) => (numberOf(model, run, name) ?? least) < least,
    );
    return isPeriodic(run) ? lacking?.join("=") : undefined;
  }
  const flag = flagForColumn(column, isPeriodic(run));
  return flag && findCommand(run.name)!.attributes.has(flag) && isOff(model, run, flag) ? flag : undefined;
}
