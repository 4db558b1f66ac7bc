import { suggest } from "../../catalog";
import { textSetting, valueSpan, type Incident, type Model, type Sequence } from "../../model";
import type { Rule } from "../rule";
import { didYouMean, quoted, RING, severityOf } from "../wording";

export const rule: Rule = {
  code: "unknown-target",
  severity: "error",
  explanation:
    "A command names a sequence, element, class, macro, table or BETA0 block that does not exist at that point. An unknown macro stops MAD-X; other commands are skipped, some of them silently. A line can be edited only after USE.",
  bad: `${RING}twiss, sequence=rnig;
`,
  good: `${RING}twiss, sequence=ring;
`,
  check(context) {
    const { model } = context;
    for (const incident of context.incidents("unknown-target")) {
      const { name, what, outcome, sequence, span } = incident;
      const key = name.toLowerCase();
      // What was to be removed is gone either way.
      const isRemoval = incident.site.statement.kind === "command" && incident.site.statement.head.key === "remove";
      const known = namesOf(model, what, sequence);
      const { hint, quickFix } = didYouMean(span, known.includes(key) ? undefined : suggest(key, known));
      let cause = `There is no ${what} ${quoted(name)}`;
      if (sequence) cause = `${quoted(name)} is not in ${quoted(sequence.name)}`;
      else if (what === "sequence" && model.lines.has(key))
        cause = `${quoted(name)} is a line, which becomes a sequence only at USE`;
      else if (known.includes(name)) cause = `The ${what} ${quoted(name)} does not exist yet`;
      else if (known.includes(key)) cause = `A name in quotes is case-sensitive: there is no ${what} ${quoted(name)}`;
      context.report(incident, {
        message: `${cause}. ${OUTCOMES[outcome]}${hint}`,
        quickFix,
        severity: isRemoval ? "warning" : severityOf(outcome),
        cause: isRemoval ? "remove" : `${what} ${key}`,
      });
    }
    for (const run of model.incompleteFrom ? [] : model.commands) {
      const name = run.name === "select" ? textSetting(run, "class") : undefined;
      if (!name || model.elements.has(name) || context.scope.element(name) || name.includes(",")) continue;
      const span = valueSpan(run.settings.get("class")!);
      const { hint, quickFix } = didYouMean(span, suggest(name, model.elements.keys()));
      if (textSetting(run, "flag") === "save" && ["variable", "sequence"].includes(name)) continue;
      context.report(
        { site: run.site, span },
        {
          message: `There is no class ${quoted(name)}. MAD-X silently selects nothing.${hint}`,
          quickFix,
          severity: "warning",
          cause: "select",
        },
      );
    }
  },
};

const OUTCOMES = {
  fatal: "MAD-X stops.",
  warning: "MAD-X warns and skips the command.",
  silent: "MAD-X silently skips the command.",
};

function namesOf(model: Model, what: Incident<"unknown-target">["what"], sequence: Sequence | undefined): string[] {
  if (sequence) return sequence.placements.map(({ key }) => key);
  if (what === "sequence") return [...model.sequences.keys(), ...model.lines.keys()];
  if (what === "macro") return [...model.macros.keys()];
  if (what === "table") return [...model.tables.keys()];
  return [...(what === "BETA0 block" ? model.blocks : model.elements).keys()];
}
