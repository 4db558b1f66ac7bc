import { HOLE } from "../../../grammars/madx";
import {
  allowedValues,
  apertureTypes,
  attributeRole,
  findCommand,
  onOtherValue,
  suggest,
  suggestedValues,
  tableColumns,
} from "../../catalog";
import { bind, historyOf, valueSpan, type Setting } from "../../model";
import { exists } from "../../project";
import type { Context, Rule } from "../rule";
import { didYouMean, quoted, replacement } from "../wording";
import { isOnlyMeaning } from "../typingSlip";

export const rule: Rule = {
  code: "attribute-value",
  severity: "warning",
  explanation:
    "A value is not one of the words that the attribute accepts. Depending on the attribute, MAD-X stops, warns, or silently uses the default. `refer` accepts `entry` and `exit` only without quotes.",
  bad: "s: sequence, l=5, refer=entyr;\nendsequence;\n",
  good: "s: sequence, l=5, refer=entry;\nendsequence;\n",
  check(context) {
    const { model } = context;
    for (const { name, settings } of model.commands)
      for (const setting of settings.values()) checkWord(context, name, setting);
    for (const { site } of [...model.sequences.values()].flatMap(historyOf)) {
      const { statement } = site;
      const refer =
        statement.kind === "command"
          ? bind(findCommand("sequence")!, statement.arguments).bound.find(
              ({ attribute }) => attribute.name === "refer",
            )
          : undefined;
      if (refer?.kind !== "string" || refer.value.key.includes(HOLE)) continue;
      const word = refer.value.key.toLowerCase();
      if (refer.argument.value?.kind === "string" && (word === "entry" || word === "exit")) {
        context.report(
          { site, span: refer.value },
          {
            message: `Because of the quotes, MAD-X silently treats ${quoted(word)} as \`centre\`.`,
            quickFix: replacement("Remove the quotes", refer.value, word),
          },
        );
      } else checkWord(context, "sequence", { attribute: "refer", value: word, site, argument: refer.argument });
    }
    for (const incident of context.incidents("aperture-file")) {
      const { name, path, span } = incident;
      const { hint, quickFix } = didYouMean(span, exists(path) ? undefined : suggest(name, apertureTypes));
      const message = `${quoted(name)} is neither an aperture type nor a file. MAD-X stops.${hint}`;
      if (hint) context.report(incident, { message, quickFix, severity: "error", cause: name });
    }
  },
};

const OUTCOMES = {
  fatal: "MAD-X stops.",
  warning: "MAD-X warns and uses the default.",
  silent: "MAD-X silently uses the default.",
};

function checkWord(context: Context, command: string, setting: Setting): void {
  const { attribute, value, site } = setting;
  if (typeof value !== "string" || !value || value.includes(",")) return;
  const span = valueSpan(setting);
  const allowed = allowedValues(command, attribute);
  const outcome = onOtherValue(command, attribute);
  if (allowed && outcome && !allowed.includes(value.toLowerCase())) {
    const meant = suggest(value, allowed);
    const { hint, quickFix } = didYouMean(span, meant, isOnlyMeaning(value, meant, allowed));
    const message = `${quoted(attribute)} must be one of ${allowed.join(", ")}. ${OUTCOMES[outcome]}${hint}`;
    context.report({ site, span }, { message, quickFix, severity: outcome === "fatal" ? "error" : "warning" });
  } else if (command === "select" && attribute === "flag") {
    // Any table's name is a flag too.
    const flags = suggestedValues(command, attribute)!;
    const isTable =
      context.model.tables.has(value) ||
      tableColumns(value) !== undefined ||
      context.model.commands.some(({ name, settings }) =>
        [...settings.values()].some((each) => each.value === value && attributeRole(name, each.attribute) === "table"),
      );
    const { hint, quickFix } = didYouMean(span, flags.includes(value) || isTable ? undefined : suggest(value, flags));
    const mayMakeIt =
      context.model.incompleteFrom !== undefined ||
      context.model.commands.some(({ name }) => /^(ptc_|track|read|sodd|correct)/.test(name));
    if (hint || !(flags.includes(value) || isTable || mayMakeIt || value === "sdds"))
      context.report(
        { site, span },
        {
          message: `No command uses the flag ${quoted(value)}, so this selects nothing.${hint}`,
          quickFix,
          cause: value,
        },
      );
  }
}
