import type { Command } from "../../../grammars/madx";
import { UNREAD_ATTRIBUTES } from "../../catalog";
import { isAllSeen, textSetting, type CommandRun } from "../../model";
import type { Context, Rule } from "../rule";
import { atAttribute, atSetting, isOn, lastBefore, nameOf, numberOf, runsOf } from "../runs";
import { quoted, replacement, RING, safe } from "../wording";

export const rule: Rule = {
  code: "ignored-attribute",
  severity: "warning",
  explanation:
    "MAD-X accepts an attribute and does nothing with it. `filename` instead of `file` ends the statement; placing an existing element in a sequence sets only its position and misalignment; `q: q, …` changes nothing; `expr` in a constraint needs `match, use_macro`. BEAM ignores `deltap`, CONSTRAINT ignores `beta0`, and SURVEY ignores `sequence`. A SELECT with `clear` selects nothing.",
  bad: `${RING}twiss, filename="ring.tfs";
`,
  good: `${RING}twiss, file="ring.tfs";
`,
  check(context) {
    for (const incident of context.incidents("filename-alias")) {
      const { span } = incident;
      context.report(incident, {
        message: "MAD-X silently drops `filename` and all that follows it. Write `file` instead.",
        quickFix: safe(replacement("Write `file`", span, "file")),
      });
    }
    for (const incident of context.incidents("attribute-on-placement")) {
      const { attribute, element } = incident;
      context.report(incident, {
        message: `Placing ${quoted(element)} in a sequence does not change its attributes. MAD-X warns and ignores ${quoted(attribute)}.`,
        cause: attribute,
      });
    }
    for (const incident of context.incidents("self-definition")) {
      const { word, site } = incident;
      const { label } = site.statement as Command;
      const isUpdate = !(site.statement as Command).arguments.some(({ name }) => name?.key === "at");
      const quickFix = isUpdate
        ? replacement("Make it an update", { start: label!.end, end: incident.span.end }, "")
        : undefined;
      context.report(incident, {
        message: `${quoted(word.text)} is defined from itself, so MAD-X silently ignores these attributes.`,
        quickFix,
      });
    }
    checkUnread(context);
    let match: CommandRun | undefined;
    for (const run of runsOf(context.model, "match", "constraint")) {
      if (run.name === "match") match = run;
      const argument = run.name === "constraint" ? run.settings.get("expr")?.argument : undefined;
      if (
        !argument ||
        !match ||
        match.site.uncertainty ||
        match.settings.has("use_macro") ||
        match.settings.has("use_ptcknob")
      )
        continue;
      context.report(
        { site: run.site, span: argument },
        {
          message: "`expr` works only with `match, use_macro`. MAD-X silently ignores this constraint.",
          related: [[match.site, "The MATCH starts here"]],
        },
      );
    }
  },
};

function checkUnread(context: Context): void {
  const { model } = context;
  for (const { command, attributes, advice, isFatal } of UNREAD_ATTRIBUTES) {
    for (const run of runsOf(model, command)) {
      const setting = [...run.settings.values()].find(({ attribute }) => attributes.test(attribute));
      if (!setting || (command === "beam" && numberOf(model, run, setting.attribute) === 0)) continue;
      const name = quoted(setting.attribute);
      context.report(atSetting(setting), {
        message: `${isFatal ? `${name} no longer works, and MAD-X stops` : `${nameOf(run)} silently ignores ${name}`}. ${advice}`,
        severity: isFatal ? "error" : "warning",
        cause: `${command} ${setting.attribute}`,
      });
    }
  }
  for (const run of runsOf(model, "survey")) {
    const named = textSetting(run, "sequence");
    const use = named && model.uses.findLast(({ site }) => site.step < run.site.step);
    const chooser = lastBefore(runsOf(model, "use", "twiss", "match", "set", "makethin"), run.site.step);
    if (!use || chooser?.site !== use.site || use.site.uncertainty || named === use.sequence.key) continue;
    if (isAllSeen(model, use.site.step, run.site.step))
      context.report(atAttribute(run, "sequence"), {
        message: `SURVEY silently ignores \`sequence\`, and works on ${quoted(use.sequence.name)}. Put a USE before it.`,
        related: [[use.site, "The last USE is here"]],
      });
  }
  for (const run of runsOf(model, "select")) {
    const lost = ["column", "class", "pattern", "range"].find((attribute) => run.settings.has(attribute));
    if (lost && isOn(model, run, "clear"))
      context.report(atAttribute(run, lost), {
        message: `With \`clear\`, SELECT silently ignores ${quoted(lost)}. Clear in one statement, and select in the next.`,
      });
  }
}
