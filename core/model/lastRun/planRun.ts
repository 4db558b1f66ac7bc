// The model tells a run where its results will be needed.
import { HOLE, statementAt, type Lookup } from "../../../grammars/madx";
import { attributeRole } from "../../catalog";
import { isFile, locate, type SourceFile } from "../../project";
import { Result } from "../answers/questions";
import { historyOf, textSetting, type CommandRun } from "../entities";
import type { Model } from "../model";
import { placeOf, type Site } from "../site";
import {
  changesTables,
  lookupsIn,
  lookupsReadBy,
  MOST_EXECUTIONS,
  textOfLookup,
  tuneLookups,
  type Observation,
  type RunPlan,
} from "./record";

const PRINTS = new Set(["value", "print", "printf", "show"]);
const MOST_FOLLOWED_LOOKUPS = 300;
const LOOKUP_SIGN = /table\s*\(/gi;

/** `wantsTable` says of which TWISS commands the whole table is to be kept. */
export function planRun(model: Model, wantsTable: readonly CommandRun[] = []): RunPlan {
  const byFile = new Map<SourceFile, Map<number, Observation>>();
  const observe = (file: SourceFile, start: number): Observation => {
    const observations = byFile.get(file) ?? byFile.set(file, new Map()).get(file)!;
    if (!observations.has(start)) {
      const { line, character } = file.positionAt(start);
      observations.set(start, { file: file.path, line: line + 1, column: character + 1, expressions: [], inputs: [] });
    }
    return observations.get(start)!;
  };
  const at = (site: Site): Observation => observe(site.file, placeOf(site).start);

  for (const { run, name } of resultsIn(model)) if (!name.includes(HOLE)) at(run.site).expressions.push(name);
  const followed = followedLookups(model);
  for (const { name, site, settings } of model.commands.filter((run) => !isRunByCommand(run.site))) {
    if (PRINTS.has(name)) at(site).prints = true;
    if (changesTables(name)) at(site).expressions.push(...followed);
    if (tuneLookups(name).length && !settings.has("summary_table")) at(site).expressions.push(...tuneLookups(name));
    if (name === "system") at(site).inputs.push(...filesNamedBy(site, model.job.cwd));
  }
  for (const { file } of model.files.values()) {
    for (const { index } of file.text.matchAll(LOOKUP_SIGN)) {
      const { base = 0, statement } = statementAt(file.executed, index + 1) ?? {};
      if (statement && lookupsReadBy(statement).length) observe(file, base + statement.start).readsTables = true;
    }
  }
  const outputs = new Set<string>();
  const tables: string[] = [];
  for (const { site, setting, path } of model.fileReferences) {
    const command = site.statement.kind === "command" ? site.statement.head.key : "";
    if (attributeRole(command, setting.attribute) === "outputFile") outputs.add(path);
    else if (command !== "call" && !outputs.has(path)) at(site).inputs.push(path);
    if (command === "twiss" && setting.attribute === "file") tables.push(path);
  }
  for (const run of wantsTable) at(run.site).table = textSetting(run, "table") || "twiss";

  const counts = executionCounts(model, byFile);
  const observations = [...byFile.values()]
    .flatMap((each) => [...each.values()])
    .map((observation) => {
      const { file, line, column, expressions, inputs } = observation;
      // Recording would slow down a long loop.
      const kept =
        (counts.get(observation) ?? 0) > MOST_EXECUTIONS
          ? { file, line, column, expressions: [] }
          : { ...observation, expressions: [...new Set(expressions)] };
      return { ...kept, inputs: [...new Set(inputs)] };
    });
  return { job: model.job, observations, scripts: [...model.files.keys()], outputs: [...new Set(tables)] };
}

/** All that commands have left in variables, elements, BETA0 blocks and beams. */
function resultsIn(model: Model): Result[] {
  const values: unknown[] = [];
  for (const variable of model.variables.values())
    if (variable.previous ?? variable.origin === "command")
      for (const { value } of historyOf(variable)) values.push(value);
  for (const latest of model.updates.values())
    for (let update: typeof latest | undefined = latest; update; update = update.previous)
      for (const { value } of update.settings) values.push(value);
  for (const block of [...model.blocks.values()].flatMap(historyOf))
    for (const { value } of block.initialSettings) values.push(value);
  for (const beam of [...model.beams.values()].flatMap(historyOf)) values.push(...Object.values(beam.values));
  return values.filter((value) => value instanceof Result);
}

/** Those of `:=` and WHILE may be read at any later time, so they are recorded whenever a table changes. */
function followedLookups(model: Model): string[] {
  const formulas = model.formulas.flatMap(({ text, expression }) => (text.search(LOOKUP_SIGN) < 0 ? [] : expression));
  const loops = model.list("blocksMet").flatMap(({ statement }) => (statement.kind === "while" ? statement : []));
  const lookups = [...lookupsIn(formulas), ...loops.flatMap(lookupsReadBy)];
  return [...new Set(lookups.filter(isSafeAtAnyTime).map(textOfLookup))].slice(0, MOST_FOLLOWED_LOOKUPS);
}

/** MAD-X dies if it reads a column of text as a number, or the row that is being filled of a table that is full. */
function isSafeAtAnyTime({ words }: Lookup): boolean {
  const [table = "", ...rest] = words.map(({ key }) => key);
  if (!words.every(({ key }) => /^[\w.$#[\]]+$/.test(key))) return false;
  if (rest.some((word) => /^(?:name|keyword|parent|apertype|comments)$/.test(word))) return false;
  return rest.length > 1 || /summ(?:ary)?$/.test(table) || rest[0] === "tablelength";
}

/** MATCH and TRACK run macros as often as they like. */
function isRunByCommand({ caller }: Site): boolean {
  if (!caller) return false;
  return (caller.statement.kind === "command" && caller.statement.head.key !== "call") || isRunByCommand(caller);
}

/** Such as the Python script that a SYSTEM command runs. */
function filesNamedBy({ statement }: Site, cwd: string): string[] {
  const value = statement.kind === "command" ? statement.arguments[0]?.value : undefined;
  const words = value?.kind === "string" ? value.value.split(/[\s"';<>|&()]+/) : [];
  return words
    .filter((word) => /^[\w./-]+$/.test(word))
    .map((word) => locate(word, cwd))
    .filter(isFile);
}

function executionCounts(model: Model, byFile: Map<SourceFile, Map<number, Observation>>): Map<Observation, number> {
  const counts = new Map<Observation, number>();
  for (const site of model.trace) {
    const observation = byFile.get(site.file)?.get(site.base + site.statement.start);
    if (observation) counts.set(observation, (counts.get(observation) ?? 0) + 1);
  }
  return counts;
}
