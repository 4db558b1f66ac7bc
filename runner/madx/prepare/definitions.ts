import { sep } from "node:path";
import { parseScript, visitValue } from "../../../grammars/madx";
import { didYouMean, findCommand, suggest } from "../../../core/catalog";
import { historyOf, interpret, type Model, type Site } from "../../../core/model";
import { SourceFile, UserError } from "../../../core/project";
import { decodeLog } from "../messages";
import type { JobWalk } from "./jobWalk";
import type { Override } from "./redefine";
import { allSteps, type Step } from "./steps";

/**
 * Executes the job without MAD-X, to find the statements that define a name which a macro puts together. The function
 * that it returns refuses a name that the job does not know, unless its definition `isWritten` in the text.
 */
export function findDefinitions(walk: JobWalk): (override: Override, isWritten: boolean) => Step[] {
  const sourceAt = (path: string): JobWalk["visits"][number]["source"] | undefined =>
    walk.visits.find(({ source }) => source.path === path.split(sep).map(decodeLog).join(sep))?.source;
  // The interpreter gets the very text that the walk has, so that their offsets agree.
  const load = (path: string): SourceFile => {
    const source = sourceAt(path);
    if (!source) throw new UserError(`Cannot read ${path}.`);
    return new SourceFile(path, parseScript(source.text), { encoding: "latin1", byteOrderMark: false });
  };
  const model = interpret({ ...walk.job, isFragment: false }, { load });
  const stepAt = ({ file, base, statement }: Site): Step | undefined =>
    [...allSteps(sourceAt(file.path)?.steps ?? [], true)].findLast(
      ({ start, end, block }) => !block && start <= base + statement.start && base + statement.start < end,
    );
  return (override, isWritten) => {
    const sites = override.attribute
      ? attributeSites(model, override, isWritten)
      : variableSites(model, override, isWritten);
    return [...new Set([...new Set(sites)].flatMap((site) => stepAt(site) ?? []))];
  };
}

function refuse(name: string, reason: string, guess?: string): never {
  throw new UserError(`Cannot set ${decodeLog(name)}: ${reason}.${didYouMean(guess)}`);
}

function variableSites(model: Model, { name }: Override, isWritten: boolean): Site[] {
  const history = historyOf(model.variables.get(name));
  if (history[0]?.origin === "predefined" && history[0].constant) refuse(name, "it is a constant of MAD-X");
  if (!isWritten && history.length === 0) {
    const known = new Set(model.variables.keys());
    for (const { expression } of model.formulas)
      visitValue(expression, (node) => node.kind === "name" && known.add(node.key));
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
