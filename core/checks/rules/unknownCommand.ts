import { commandNames, findCommand } from "../../catalog/catalog";
import { editDistance, suggest } from "../../catalog/suggest";
import type { Rule } from "../rule";
import { didYouMean, inCaseOf, insertion, quoted, RING } from "../wording";

export const rule: Rule = {
  code: "unknown-command",
  severity: "error",
  explanation:
    "The statement starts with a word that is neither a command nor an element. MAD-X warns and skips it; inside a sequence it stops. Commands cannot be abbreviated.",
  bad: `${RING}twis;
`,
  good: `${RING}twiss;
`,
  check(context) {
    const { model, scope } = context;
    for (const incident of context.incidents("unknown-command")) {
      const { word, mayExist, site } = incident;
      const { key, text } = word;
      const given = site.statement.kind === "command" ? site.statement.arguments : [];
      const isPlacement = given.some(({ name }) => name?.key === "at");
      const takesArguments = (command: string): boolean =>
        given.every(({ name, operator }) => !operator || findCommand(command)!.attributes.has(name!.key));
      const command = isPlacement ? undefined : suggest(key, [...commandNames(), "exec"].filter(takesArguments));
      if (
        mayExist &&
        !(command && key.length >= 4 && editDistance(key, command, 1) === 1 && given.some(({ operator }) => operator))
      )
        continue;
      const element =
        command || !given.length ? undefined : model.elements.get(suggest(key, model.elements.keys()) ?? "")?.name;
      const { hint, quickFix } = didYouMean(word, command ? inCaseOf(text, command) : element);
      const later = model.elements.get(key)?.site ?? model.sequences.get(key)?.site;
      const outcome = isPlacement
        ? "MAD-X stops, or skips it outside a sequence."
        : "MAD-X warns and skips the statement.";
      const isRunnable = scope.macro(key) !== undefined || model.labels.has(key);
      const report = isRunnable
        ? {
            message: `${quoted(text)} is run with \`exec\`. ${outcome}`,
            quickFix: insertion("Add `exec,`", word.start, "exec, "),
          }
        : scope.line(key) && isPlacement
          ? { message: `${quoted(text)} is a line, which cannot be placed in a sequence. MAD-X stops.` }
          : scope.sequence(key) && later!.step < site.step
            ? { message: `${quoted(text)} is a sequence, which cannot be updated. ${outcome}` }
            : later
              ? {
                  message: `${quoted(text)} is not defined yet. ${outcome}`,
                  related: [[later, "It is defined here"] as const],
                }
              : {
                  message: `There is no ${isPlacement ? "element" : given.length && !command ? "command or element" : "command"} ${quoted(text)}. ${outcome}${hint}`,
                  quickFix,
                };
      context.report(incident, { ...report, cause: key });
    }
    for (const incident of context.incidents("lone-name")) {
      const { word } = incident;
      context.report(incident, {
        message: `After the element ${quoted(word.text)} MAD-X expects the name of an attribute. It warns and skips the statement.`,
      });
    }
    for (const incident of context.incidents("bare-class")) {
      const { word } = incident;
      context.report(incident, {
        message: `${quoted(word.text)} needs a label, as in \`name: ${word.key}\`. MAD-X warns and skips the statement.`,
      });
    }
  },
};
