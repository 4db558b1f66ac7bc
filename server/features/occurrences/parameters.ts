import {
  lastAtOrBefore,
  parameterUses,
  type Located,
  type MacroDefinition,
  type ParameterUse,
  type Span,
} from "../../../grammars/madx";
import type { Occurrence } from "./occurrence";

const usesByMacro = new WeakMap<MacroDefinition, { uses: ParameterUse[]; starts: number[] }>();

export function overlap(a: Span, b: Span): boolean {
  return a.start < b.end && b.start < a.end;
}

/** The uses of a macro's parameters that start in a stretch of its chunk, in the order in which MAD-X replaces them. */
export function usesIn(macro: MacroDefinition, { start, end }: Span): ParameterUse[] {
  let known = usesByMacro.get(macro);
  if (!known) {
    const uses = parameterUses(macro).sort((a, b) => a.start - b.start);
    usesByMacro.set(macro, (known = { uses, starts: uses.map((use) => use.start) }));
  }
  return known.uses
    .slice(lastAtOrBefore(known.starts, start - 1), lastAtOrBefore(known.starts, end) + 1)
    .filter((use) => start <= use.start && use.start < end)
    .sort((a, b) => a.parameter.start - b.parameter.start);
}

/** Puts the parameters of the macros around a statement in the place of the names that they are, or are part of. */
export function withMacroParameters(found: Occurrence[], { statement, base, parents }: Located): Occurrence[] {
  const end = "body" in statement ? statement.body.start : statement.end;
  const parameters: Occurrence[] = [];
  // MAD-X replaces one parameter after another, so the first takes the letters that two would claim.
  for (const use of parents.flatMap((parent) =>
    parent.kind === "macro" ? usesIn(parent, { start: statement.start, end }) : [],
  )) {
    const span = { start: base + use.start, end: base + use.end };
    if (parameters.some((other) => overlap(other, span))) continue;
    const { text, key, start } = use.parameter;
    parameters.push({
      ...span,
      text,
      key,
      kind: "macroParameter",
      access: "read",
      isQuoted: use.quoted,
      declaredAt: base + start,
    });
  }
  if (parameters.length === 0) return found;
  const names = found.flatMap((name) => {
    const parameter = parameters.find((each) => overlap(each, name));
    if (!parameter) return name;
    if (parameter.start > name.start || parameter.end < name.end) return { ...name, isBuilt: true };
    parameter.text = name.text;
    return [];
  });
  return [...names, ...parameters];
}
