import { HOLE, type AttributeName, type Word } from "../../grammars/madx";
import { dependenciesOf, type Formula, type Model, type Site, type Variable } from "../model";
import { isEverSet, Misspellings } from "./misspelling";
import { familyOf } from "./nearMiss";

export interface UnsetName {
  /** The first statement that uses it. */
  site: Site;
  /** The variable that it is a misspelling of. */
  meant: Variable | undefined;
}

export interface DeferredNames {
  /** The names that `:=` expressions use and the job never sets. Empty where unseen text may set them. */
  unset: Map<string, UnsetName>;
  arrows: { site: Site; span: AttributeName }[];
}

const cache = new WeakMap<Model, DeferredNames>();

const isLegal = ({ expression }: Formula): boolean => expression.kind !== "malformed";

/** Where `:=` expressions use a variable or `element->attribute`. */
export function deferredUses<T extends Word | AttributeName = Word>(
  model: Model,
  name: string,
): { site: Site; span: T }[] {
  return dependenciesOf(model)
    .usesOf(name)
    .flatMap(({ formula, input }) => (isLegal(formula) ? { site: formula.site, span: input as T } : []));
}

/** A deferred expression may name what comes later, so its names are judged at the end of the job. */
export function deferredNames(model: Model): DeferredNames {
  let names = cache.get(model);
  if (names) return names;
  cache.set(model, (names = { unset: new Map(), arrows: [] }));
  const { unset, arrows } = names;
  const graph = dependenciesOf(model);
  for (const name of graph.attributesInFormulas())
    for (const use of deferredUses<AttributeName>(model, name)) arrows.push(use);
  arrows.sort((a, b) => a.site.step - b.site.step);
  for (const key of model.incompleteFrom ? [] : graph.variablesInFormulas()) {
    if (isEverSet(model, key) || key.includes(HOLE)) continue;
    if (model.partlyKnownAssignments.some(({ pattern }) => pattern.test(key))) continue;
    const first = graph.readersOf(key).find(isLegal);
    if (first) unset.set(key, { site: first.site, meant: undefined });
  }

  // Knobs come in families; a slip of the fingers comes alone.
  const families = new Map<string, string | undefined>();
  for (const key of unset.keys()) {
    const family = familyOf(key);
    families.set(family, families.has(family) ? undefined : key);
  }
  const misspellings = new Misspellings(model, unset.size > 10);
  for (const key of families.values())
    if (key !== undefined && !model.unexecutedNames.has(key)) unset.get(key)!.meant = misspellings.meantBy(key);
  return names;
}
