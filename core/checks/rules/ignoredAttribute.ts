import type { Command } from "../../../grammars/madx";
import type { CommandRun } from "../../model";
import type { Rule } from "../rule";
import { quoted, replacement, RING, safe } from "../wording";

export const rule: Rule = {
  code: "ignored-attribute",
  severity: "warning",
  explanation:
    "MAD-X accepts an attribute and does nothing with it. `filename` for `file` ends the statement; a plain placement in a sequence takes only its position and misalignment; `q: q, …` changes nothing; `expr` in a constraint needs `match, use_macro`.",
  bad: `${RING}twiss, filename="ring.tfs";
`,
  good: `${RING}twiss, file="ring.tfs";
`,
  check(context) {
    for (const incident of context.incidents("filename-alias")) {
      const { span } = incident;
      context.report(incident, {
        message: "MAD-X silently drops `filename` and all that follows it. The attribute is `file`.",
        quickFix: safe(replacement("Write `file`", span, "file")),
      });
    }
    for (const incident of context.incidents("attribute-on-placement")) {
      const { attribute, element } = incident;
      context.report(incident, {
        message: `Placing ${quoted(element)} cannot change it. MAD-X warns and ignores ${quoted(attribute)}.`,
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
        message: `${quoted(word.text)} is defined from itself, so MAD-X silently throws these attributes away.`,
        quickFix,
      });
    }
    let match: CommandRun | undefined;
    for (const run of context.model.commands) {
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
          message: "`expr` works only under `match, use_macro`. MAD-X silently ignores this constraint.",
          related: [[match.site, "The MATCH starts here"]],
        },
      );
    }
  },
};
