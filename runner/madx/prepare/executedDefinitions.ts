import { didYouMean, findCommand, suggest } from "../../../core/catalog";
import { dependenciesOf, historyOf, type Model, type Site } from "../../../core/model";
import { UserError } from "../../../core/project";
import type { JobWalk } from "./jobWalk";
import { modelOf } from "./modelOfJob";
import type { Override } from "./otherValues";
import type { SourceStatement } from "./source";

/**
 * The statements that define the name when the job is executed, among them those in which a macro builds it.
 * Refuses a name that the job does not know, unless a definition `isWritten` in the text.
 */
export function executedDefinitions(walk: JobWalk, override: Override, isWritten: boolean): SourceStatement[] {
  const sites = (override.attribute ? attributeSites : variableSites)(modelOf(walk), override, isWritten);
  const found = [...new Set(sites)].flatMap(({ file, base, statement }) => {
    const holdsIt = ({ start, end }: { start: number; end: number }): boolean =>
      start <= base + statement.start && base + statement.start < end;
    const sources = walk.visits.flatMap(({ source }) => (source.path === file.path ? source : []));
    return sources.flatMap((source) => source.allStatements(holdsIt).findLast(holdsIt) ?? []);
  });
  return [...new Set(found)];
}

function refuse(name: string, reason: string, guess?: string): never {
  throw new UserError(`Cannot set ${name}: ${reason}.${didYouMean(guess)}`);
}

function variableSites(model: Model, { name }: Override, isWritten: boolean): Site[] {
  const history = historyOf(model.variables.get(name));
  if (history[0]?.origin === "predefined" && history[0].constant) refuse(name, "it is a constant of MAD-X");
  if (!isWritten && history.length === 0) {
    const known = new Set([...model.variables.keys(), ...dependenciesOf(model).variablesInFormulas()]);
    if (model.elements.has(name) && !known.has(name))
      refuse(name, `it is an element, so name an attribute, as in ${name}->l`);
    if (!known.has(name)) refuse(name, "the job neither defines nor uses it", suggest(name, known));
  }
  return history.flatMap(({ origin, site }) =>
    origin === "assignment" && site?.statement.kind === "assignment" ? site : [],
  );
}

function attributeSites(model: Model, { name, owner, attribute = "" }: Override, isWritten: boolean): Site[] {
  const history = historyOf(model.elements.get(owner) ?? model.blocks.get(owner)).filter(({ site }) => site);
  if (!isWritten && history.length === 0) {
    refuse(
      name,
      `the job defines no ${owner.startsWith("beam") ? "such beam" : `element ${owner}`}`,
      suggest(owner, model.elements.keys()),
    );
  }
  const facts = owner.startsWith("beam") ? findCommand("beam") : history.at(-1)?.facts;
  const type = facts?.attributes.get(attribute)?.type;
  if (facts && !type) refuse(name, `a ${facts.name} has no ${attribute}`, suggest(attribute, facts.attributes.keys()));
  if (type && type !== "real" && type !== "integer") refuse(name, "it is not a number");
  return history.flatMap((element) => [
    element.site!,
    ...model.settingsOf(element).flatMap((setting) => (setting.attribute === attribute ? setting.site : [])),
  ]);
}
