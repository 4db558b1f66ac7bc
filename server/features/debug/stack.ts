import { Model, placeOf, Site } from "../../../core/model";
import { fileLabel } from "../fileLabel";
import { codeIn, HOLE, withArguments, type MacroDefinition } from "../../../grammars/madx";
import { shortened } from "../hover/markup";
import { callersOf } from "./stepper";

export interface StackEntry {
  name: string;
  site: Site;
}

const LONGEST_STATEMENT = 300;

/** The innermost first. Each is named by what it runs in: a macro with its arguments, a called file, or the job. */
export function stackOf(model: Model, innermost: Site): StackEntry[] {
  return [innermost, ...callersOf(innermost)].map((site) => {
    const { definition, values = [] } = expansionAround(model, site) ?? {};
    const given = values.map((value, index) => `${definition?.parameters[index]?.text} = ${value}`);
    const name = definition ? `${definition.name.text}(${given.join(", ")})` : fileLabel(model, site.file.path);
    return { site, name: name.replaceAll(HOLE, "?") };
  });
}

/** On one line, with a macro's arguments in the place of its parameters. Of a block, only the head. */
export function statementText(model: Model, site: Site): string {
  const { file, start, end } = placeOf(site);
  const written = codeIn(file.text.slice(start, end)).replace(/\s+/g, " ");
  const head = "body" in site.statement ? written.replace(/\s*\{.*/, " { … }") : written;
  const expansion = expansionAround(model, site);
  const text = expansion ? withArguments(head, expansion.definition, expansion.values) : head;
  return shortened(text.replaceAll(HOLE, "?"), LONGEST_STATEMENT);
}

export function expansionAround(
  model: Model,
  { caller, step }: Site,
): { definition: MacroDefinition; values: readonly string[] } | undefined {
  return caller && model.list("expansions").findLast(({ site }) => site.step === caller.step && site.step < step);
}
