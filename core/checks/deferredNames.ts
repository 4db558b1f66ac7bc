import { HOLE, visitValue, type ArgumentValue, type AttributeName, type Word } from "../../grammars/madx";
import type { Model, Site, Variable } from "../model";
import { isEverSet, Misspellings } from "./misspelling";
import { familyOf } from "./nearMiss";

export interface UnsetName {
  uses: { site: Site; span: Word }[];
  /** The variable that it is a misspelling of. */
  meant: Variable | undefined;
}

export interface DeferredNames {
  /** The names that `:=` expressions use and the job never sets. Empty where unseen text may set them. */
  unset: Map<string, UnsetName>;
  /** Every name that they use. */
  all: Set<string>;
  arrows: { site: Site; span: AttributeName }[];
}

const cache = new WeakMap<Model, DeferredNames>();

/** A deferred expression may name what comes later, so its names are judged at the end of the job. */
export function deferredNames(model: Model): DeferredNames {
  let names = cache.get(model);
  if (names) return names;
  cache.set(model, (names = { unset: new Map(), all: new Set(), arrows: [] }));
  const { unset, all, arrows } = names;
  let site: Site;
  const note = (node: ArgumentValue): void => {
    if (node.kind === "attribute") arrows.push({ site, span: node });
    if (node.kind === "name") all.add(node.key);
    if (node.kind !== "name" || model.incompleteFrom || isEverSet(model, node.key)) return;
    const known = unset.get(node.key);
    if (known) known.uses.push({ site, span: node });
    else if (!node.key.includes(HOLE) && !model.partlyKnownAssignments.some(({ pattern }) => pattern.test(node.key)))
      unset.set(node.key, { uses: [{ site, span: node }], meant: undefined });
  };
  for (const formula of model.formulas) {
    site = formula.site;
    if (formula.expression.kind !== "malformed") visitValue(formula.expression, note);
  }

  // Knobs come in families; a slip of the fingers comes alone.
  const families = new Map<string, string | undefined>();
  for (const key of unset.keys()) {
    const family = familyOf(key);
    families.set(family, families.has(family) ? undefined : key);
  }
  const misspellings = new Misspellings(model, all, unset.size > 10);
  for (const key of families.values())
    if (key !== undefined && !model.unexecutedNames.has(key)) unset.get(key)!.meant = misspellings.meantBy(key);
  return names;
}
