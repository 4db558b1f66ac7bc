// The commands that a job has executed, as rules look them up.
import type { Command, Span } from "../../grammars/madx";
import { knownOr, Scope, valueSpan, type CommandRun, type Model, type Setting, type Site } from "../model";

export interface Located {
  site: Site;
  span: Span;
}

const byModel = new WeakMap<Model, Map<string, readonly CommandRun[]>>();

/** In the order of execution. */
export function runsOf(model: Model, ...names: readonly string[]): readonly CommandRun[] {
  let index = byModel.get(model);
  if (!index) {
    const byName = new Map<string, CommandRun[]>();
    for (const run of model.commands) if (byName.get(run.name)?.push(run) === undefined) byName.set(run.name, [run]);
    byModel.set(model, (index = byName));
  }
  const key = names.join(" ");
  let runs = index.get(key);
  if (!runs) {
    runs = names.flatMap((name) => index.get(name) ?? []).sort((a, b) => a.site.step - b.site.step);
    index.set(key, runs);
  }
  return runs;
}

/** The first execution of each statement, for checks that are too costly for every pass of a loop. */
export function onceEach(runs: readonly CommandRun[]): CommandRun[] {
  const seen = new Set<object>();
  return runs.filter(({ site }) => seen.size < seen.add(site.statement).size);
}

/** How many of the items, which are in the order of execution, come before a step. */
export function countBefore<T>(items: readonly T[], step: number, stepOf: (item: T) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stepOf(items[middle]!) < step) low = middle + 1;
    else high = middle;
  }
  return low;
}

const stepOfRun = (run: CommandRun): number => run.site.step;

export function lastBefore(runs: readonly CommandRun[], step: number): CommandRun | undefined {
  return runs[countBefore(runs, step, stepOfRun) - 1];
}

export function firstAfter(runs: readonly CommandRun[], step: number): CommandRun | undefined {
  const index = countBefore(runs, step, stepOfRun);
  return runs[index]?.site.step === step ? runs[index + 1] : runs[index];
}

export function between(runs: readonly CommandRun[], from: number, to: number): readonly CommandRun[] {
  return runs
    .slice(countBefore(runs, from, stepOfRun), countBefore(runs, to, stepOfRun))
    .filter(({ site }) => site.step > from);
}

/** As given, or else the default. Undefined if it is not known. */
export function numberOf(model: Model, run: CommandRun, attribute: string): number | undefined {
  return knownOr(new Scope(model, run.site.step).commandNumber(run, attribute), undefined);
}

export function isOn(model: Model, run: CommandRun, flag: string): boolean {
  return Boolean(numberOf(model, run, flag));
}

/** A flag whose value is unknown is neither on nor off. */
export function isOff(model: Model, run: CommandRun, flag: string): boolean {
  return numberOf(model, run, flag) === 0 && run.site.uncertainty?.cause !== "mistake";
}

export function atHead({ site }: CommandRun): Located {
  return { site, span: (site.statement as Command).head };
}

/** The attribute with its value. */
export function atSetting(setting: Setting): Located {
  return { site: setting.site, span: setting.argument ?? argumentOf(setting) ?? valueSpan(setting) };
}

export function atAttribute(run: CommandRun, attribute: string): Located {
  const setting = run.settings.get(attribute);
  return setting ? atSetting(setting) : atHead(run);
}

/** A plain lattice line is read without its arguments. */
function argumentOf({ site: { statement }, attribute }: Setting): Span | undefined {
  return statement.kind === "command" ? statement.arguments.findLast(({ name }) => name?.key === attribute) : undefined;
}

/** As messages write it. */
export function nameOf({ name }: CommandRun): string {
  return name.toUpperCase();
}
