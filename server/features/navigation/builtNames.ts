// The names that exist only once a macro has been expanded.
import { statementsOf, type MacroDefinition, type Statement } from "../../../grammars/madx";
import { execOf, type Model, type Site, type Steps } from "../../../core/model";
import { occurrencesOfSite, type Occurrence } from "../occurrences/occurrences";
import { overlap, usesIn } from "../occurrences/parameters";

export interface BuiltName {
  occurrence: Occurrence;
  site: Site;
  exec: Site;
  /** The name is one argument, handed on unchanged. */
  isWhole: boolean;
}

const byModel = new WeakMap<Model, Map<string, BuiltName[]>>();

/** By key. A statement that runs again with the same arguments counts once for each EXEC in the text. */
export function* builtNames(model: Model): Steps<ReadonlyMap<string, BuiltName[]>> {
  const known = byModel.get(model);
  if (known) return known;
  const names = new Map<string, BuiltName[]>();
  const execsSeen = new Map<Statement, Set<Statement>>();
  const macrosByChunk = new Map<string, MacroDefinition[]>();
  for (const site of model.trace) {
    if (site.step % 256 === 0) yield;
    const exec = execOf(site);
    if (!exec) continue;
    const seen = execsSeen.get(site.statement) ?? new Set();
    if (seen.has(exec.statement)) continue;
    execsSeen.set(site.statement, seen.add(exec.statement));
    const { base, file, statement } = site;
    const macros = macrosByChunk.get(`${base} ${file.path}`) ?? macrosInChunkOf(site);
    macrosByChunk.set(`${base} ${file.path}`, macros);
    const uses = macros
      .flatMap((macro) => (overlap(macro, statement) ? usesIn(macro, statement) : []))
      .map(({ start, end }) => ({ start: base + start, end: base + end }));
    for (const occurrence of uses.length ? occurrencesOfSite(site, model) : []) {
      const use = uses.find((each) => overlap(each, occurrence));
      if (!use) continue;
      const list = names.get(occurrence.key) ?? [];
      list.push({ occurrence, site, exec, isWhole: use.start <= occurrence.start && occurrence.end <= use.end });
      names.set(occurrence.key, list);
    }
  }
  byModel.set(model, names);
  return names;
}

function macrosInChunkOf({ file, base }: Site): MacroDefinition[] {
  return [...statementsOf(file.script, base, base)].flatMap(({ statement }) =>
    statement.kind === "macro" ? statement : [],
  );
}

/** The EXEC, outside any other macro or in one, and those that led to it. */
export function execChain(exec: Site): Site[] {
  const chain = [exec];
  for (let outer = execOf(exec); outer; outer = execOf(outer)) chain.push(outer);
  return chain;
}
