// Why a name cannot be renamed, or cannot be given. Each reason ends the sentence "Cannot rename `x`: …".
import { HOLE, splitsAtHexadecimal } from "../../../grammars/madx";
import { builtInTable, findCommand, functionNames, lookupFunctionNames } from "../../../core/catalog";
import {
  historyOf,
  MAX_ELEMENT_NAME,
  MAX_VARIABLE_NAME,
  patternOf,
  placeOf,
  textSetting,
  type Model,
  type Site,
  type Steps,
} from "../../../core/model";
import { basename, type Place } from "../../../core/project";
import { builtNames, type BuiltName } from "../navigation/builtNames";
import { isParameter, type Symbol } from "../navigation/symbol";
import type { Occurrence, OccurrenceKind } from "../occurrences/occurrences";

export const NOUNS: Record<OccurrenceKind, string> = {
  variable: "a variable",
  element: "an element",
  sequence: "a sequence or line",
  macro: "a macro",
  macroParameter: "a parameter",
  lineParameter: "a parameter",
  block: "a BETA0 block",
  label: "a label",
  table: "a table",
  column: "a column of a table",
  attribute: "an attribute that MAD-X defines",
  command: "a command",
  function: "a function that MAD-X defines",
  keyword: "a keyword",
  file: "the name of a file",
  value: "plain text, not the name of anything that the job defines",
};

const RENAMABLE: OccurrenceKind[] = ["variable", "element", "sequence", "macro", "block", "label", "table"];

export function where({ file, start }: Place): string {
  return `${basename(file.path)}:${file.positionAt(start).line + 1}`;
}

export function whyNotRenamable(written: Occurrence, symbol: Symbol, model: Model): string | undefined {
  if (isParameter(symbol)) return undefined;
  if (!RENAMABLE.includes(symbol.kind)) return `it is ${NOUNS[symbol.kind]}`;
  if (written.isBuilt) return "the macro builds this name from a parameter, so it stands for other names";
  if (written.key.includes(HOLE)) return "a template placeholder is part of it";
  return isBuiltIn(symbol, model) ? "MAD-X itself defines it" : undefined;
}

function isBuiltIn({ kind, key }: Symbol, model: Model): boolean {
  if (kind === "variable") return historyOf(model.variables.get(key))[0]?.origin === "predefined";
  return kind === "table" ? builtInTable(key) !== undefined : kind === "element" && findCommand(key) !== undefined;
}

export function whyNotAName(name: string, symbol: Symbol, model: Model): string | undefined {
  if (!/^[A-Za-z][\w.]*$/.test(name) || splitsAtHexadecimal(name))
    return `\`${name}\` is not a valid name. A name starts with a letter, followed by letters, digits, \`.\` and \`_\``;
  if (isParameter(symbol)) return undefined;
  const limit = symbol.kind === "variable" ? MAX_VARIABLE_NAME : MAX_ELEMENT_NAME;
  if (name.length > limit) return `the new name has ${name.length} characters, and MAD-X allows ${limit}`;
  const isFunction = functionNames.has(symbol.key) || lookupFunctionNames.has(symbol.key);
  if (findCommand(symbol.key) || isBuiltIn(symbol, model) || (isFunction && symbol.kind === "variable"))
    return `MAD-X itself uses the name \`${name}\``;
  if (symbol.kind === "element" && symbol.key.startsWith("beam"))
    return "before `->`, MAD-X treats every name that starts with `beam` as the beam";
  return undefined;
}

export function builtBy({ occurrence, site, exec }: BuiltName, verb = "builds"): string {
  const macro = exec.statement.kind === "exec" ? `the macro \`${exec.statement.macro.text}\`` : "a macro";
  const place = { file: site.file, start: occurrence.start, end: occurrence.end };
  const template = site.file.text.slice(place.start, place.end);
  return `${macro} ${verb} this name from \`${template}\` at ${where(place)}, when it runs at ${where(placeOf(exec))}`;
}

/** The ways in which a job depends on a name without spelling it. */
export function* whyHiddenUse({ kind, key }: Symbol, model: Model): Steps<string | undefined> {
  for (const [partlyKnown, [name]] of yield* builtNames(model)) {
    if (!partlyKnown.includes(HOLE) || !/\w/.test(partlyKnown) || name!.occurrence.kind !== kind) continue;
    const pattern = partlyKnown
      .replace(/[^\w\ue000]/g, "[$&]")
      .replace(/\[[\\^\]]\]/g, ".")
      .replaceAll(HOLE, ".+");
    if (new RegExp(`^${pattern}$`).test(key)) return builtBy(name!, "may build");
  }
  const versions = kind === "variable" ? historyOf(model.variables.get(key)) : [];
  const setters = new Set(versions.flatMap(({ origin, site }) => (origin === "command" ? site! : [])));
  for (const run of model.commands.filter(({ site }) => setters.has(site))) {
    const source = model.tables.get(textSetting(run, "table") ?? "")?.site;
    if (source && readsFile(source))
      return `${run.name.toUpperCase()} sets it from a column of the file that is read at ${where(placeOf(source))}`;
  }
  return undefined;
}

function readsFile({ statement }: Site): boolean {
  return statement.kind === "command" && statement.head.key.startsWith("read");
}

export function whyOtherSelection({ kind, key }: Symbol, newKey: string, model: Model): string | undefined {
  for (const run of kind === "element" ? model.commands : []) {
    const text = textSetting(run, "pattern");
    const pattern = text ? patternOf(text) : undefined;
    if (!pattern || pattern.test(key) === pattern.test(newKey) || !isPlaced(key, model)) continue;
    const change = pattern.test(key) ? "would no longer select it" : "would then select it";
    return `the pattern \`${text}\` at ${where(placeOf(run.site))} ${change}`;
  }
  return undefined;
}

/** A class that is only a parent of others has no name in a sequence for a pattern to match. */
function isPlaced(key: string, model: Model): boolean {
  const sequences = [...model.sequences.values()].flatMap((latest) => historyOf(latest));
  return sequences.some(({ placements }) => placements.some((placement) => placement.key === key));
}
