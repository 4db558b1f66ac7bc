import { commandNames, editDistance, findCommand, suggest } from "../../catalog";
import type { Context, Report, Rule } from "../rule";
import { nearestElement } from "../nearestElement";
import { didYouMean, inCaseOf, insertion, quoted, RING } from "../wording";
import { isOnlyMeaning } from "../typingSlip";
import type { Incident } from "../../model";

const ACT_OUTSIDE = ["system", "removefile", "renamefile", "copyfile"];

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
    for (const incident of context.incidents("unknown-command")) {
      const report = describe(context, incident);
      if (report) context.report(incident, { ...report, cause: incident.word.key });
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

function describe(
  { model, scope }: Context,
  { word, mayExist, site }: Incident<"unknown-command">,
): Report | undefined {
  const { key, text } = word;
  const name = quoted(text);
  const given = site.statement.kind === "command" ? site.statement.arguments : [];
  const isPlacement = given.some((argument) => argument.name?.key === "at");
  const takesArguments = (command: string): boolean =>
    given.every((argument) => !argument.operator || findCommand(command)!.attributes.has(argument.name!.key));
  const command = isPlacement ? undefined : suggest(key, [...commandNames(), "exec"].filter(takesArguments));
  const isNearCommand = command !== undefined && key.length >= 4 && editDistance(key, command, 1) === 1;
  if (mayExist && !(isNearCommand && given.some(({ operator }) => operator))) return undefined;

  const outcome = isPlacement ? "MAD-X stops, or skips it outside a sequence." : "MAD-X warns and skips the statement.";
  const later = model.elements.get(key)?.site ?? model.sequences.get(key)?.site;
  if (scope.macro(key) !== undefined || model.labels.has(key)) {
    const quickFix = insertion("Add `exec,`", word.start, "exec, ");
    return {
      message: `${name} must be run with \`exec\`. ${outcome}`,
      quickFix: { ...quickFix, isSafe: !!scope.macro(key) && !later },
    };
  }
  if (scope.line(key) && isPlacement)
    return { message: `${name} is a line, which cannot be placed in a sequence. MAD-X stops.` };
  if (scope.sequence(key) && later!.step < site.step)
    return { message: `${name} is a sequence, which cannot be updated. ${outcome}` };
  if (later) return { message: `${name} is not defined yet. ${outcome}`, related: [[later, "It is defined here"]] };

  const element = command || !given.length ? undefined : nearestElement(model, key);
  // Nobody wants a guess to delete a file or start a program.
  const isSafe =
    !mayExist &&
    command !== undefined &&
    !ACT_OUTSIDE.includes(command) &&
    isOnlyMeaning(key, command, [...commandNames(), ...model.elements.keys(), ...model.macros.keys()]);
  const { hint, quickFix } = didYouMean(word, command ? inCaseOf(text, command) : element, isSafe);
  const kind = given.length && !command ? "command or element" : "command";
  return { message: `There is no ${isPlacement ? "element" : kind} ${name}. ${outcome}${hint}`, quickFix };
}
