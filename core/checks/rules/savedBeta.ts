import { visitValue, type Statement } from "../../../grammars/madx";
import { isAllSeen, listSetting, textSetting, type CommandRun, type Model, type Site } from "../../model";
import { changeBetween } from "../changes";
import type { Context, Rule } from "../rule";
import { atAttribute, countBefore, firstAfter, nameOf, onceEach, runsOf, type Located } from "../runs";
import { quoted, RING } from "../wording";

const SAVE = "savebeta, label=here, place=qf;\n";
/** A block is read soon after it is filled, and a whole lattice is too long to search. */
const MAX_STATEMENTS = 300;

export const rule: Rule = {
  code: "saved-beta",
  severity: "warning",
  explanation:
    "The block of SAVEBETA is read when it is empty or out of date. The first TWISS after SAVEBETA fills it, and no later one does. Before that, `->` reads 0 and a TWISS that starts from it is skipped. Old values may be intended, so they are reported as information.",
  bad: `${RING}twiss;\n${SAVE}b = here->betx;\n`,
  good: `${RING}${SAVE}twiss;\nb = here->betx;\n`,
  check(context) {
    const { model } = context;
    const saves = runsOf(model, "savebeta");
    const fillers = runsOf(model, "twiss", "match", "ptc_twiss");
    for (const save of onceEach(saves)) {
      const label = textSetting(save, "label");
      if (!label || save.site.uncertainty || !save.settings.has("place")) continue;
      const next = saves.find((run) => run.site.step > save.site.step && textSetting(run, "label") === label);
      const end = next?.site.step ?? Infinity;
      const filler = firstAfter(fillers, save.site.step);
      const isFirst = saves.find((run) => textSetting(run, "label") === label) === save;
      if (isFirst && isAllSeen(model, -1, save.site.step)) reportEmpty(context, save, label, filler);
      const again = filler && firstAfter(runsOf(model, "twiss"), filler.site.step);
      if (filler?.name === "twiss" && again && again.site.step < end && !save.settings.has("sequence"))
        reportOld(context, label, filler, again, end);
    }
  },
};

function reportEmpty(context: Context, save: CommandRun, label: string, filler: CommandRun | undefined): void {
  const { model } = context;
  const related = [[save.site, "SAVEBETA is here"]] as const;
  const cause = `${quoted(label)} is empty until a TWISS has run after its SAVEBETA`;
  const read = firstRead(model, label, save.site.step, filler?.site.step ?? Infinity);
  if (read && isAllSeen(model, save.site.step, read.site.step))
    context.report(read, { message: `${cause}. MAD-X silently reads 0.`, related });
  if (!filler || filler.site.uncertainty || !isAllSeen(model, save.site.step, filler.site.step)) return;
  if (textSetting(filler, "beta0") === label || listSetting(filler, "beta0").includes(label))
    context.report(atAttribute(filler, "beta0"), {
      message: `${cause}. MAD-X skips this ${nameOf(filler)}.`,
      severity: "error",
      related,
    });
}

function reportOld(context: Context, label: string, filler: CommandRun, again: CommandRun, end: number): void {
  const { model } = context;
  if (!filler.use || again.use !== filler.use || again.settings.has("beta0") || again.site.uncertainty) return;
  const next = firstAfter(runsOf(model, "twiss", "match"), again.site.step)?.site.step ?? Infinity;
  const read = firstRead(model, label, again.site.step, Math.min(end, next));
  const change = read && changeBetween(model, filler.use, "strengths", filler.site.step, again.site.step);
  if (!change) return;
  context.report(read, {
    message: `${quoted(label)} contains the optics from before ${quoted(change.name)} changed. Only the first TWISS fills it: repeat SAVEBETA for the new values.`,
    severity: "info",
    related: [[filler.site, "It is filled here"]],
  });
}

function firstRead({ trace }: Model, label: string, from: number, to: number): Located | undefined {
  const start = countBefore(trace, from, (site: Site) => site.step);
  for (const site of trace.slice(start, start + MAX_STATEMENTS)) {
    if (site.step >= to) break;
    const span = site.uncertainty ? undefined : readIn(site.statement, label);
    if (span) return { site, span };
  }
  return undefined;
}

function readIn(statement: Statement, label: string): Located["span"] | undefined {
  const values = statement.kind === "assignment" && !statement.deferred ? [statement.value] : [];
  const printed = statement.kind === "command" && statement.head.key === "value" ? statement.arguments : [];
  let found: Located["span"] | undefined;
  for (const value of [...values, ...printed.map((argument) => argument.value)])
    visitValue(value, (node) => {
      if (node.kind === "attribute" && node.owner.key === label) found ??= node;
    });
  return found;
}
