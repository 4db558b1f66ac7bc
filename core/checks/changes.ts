// What has changed in a lattice between two moments of a job.
import { visitValue, type Expression } from "../../grammars/madx";
import { effectsOf } from "../catalog";
import { Formula, Scope, type Layout, type Model, type Quantity, type Setting, type Site, type Use } from "../model";
import { countBefore } from "./runs";
import { settingsIn, type Given } from "./usedElements";

export interface Change {
  site: Site;
  /** The variable or element, as its author spelt it. */
  name: string;
}

/** `geometry` is what USE fixes: lengths and positions. */
export type Aspect = "geometry" | "strengths";

const STRENGTH = /^(k\d+s?|knl|ksl|ksi?|[hv]?kick|angle|e[12]|tilt|volt|lag)$/;

export function isOfAspect(attribute: string, aspect: Aspect): boolean {
  return aspect === "geometry" ? attribute === "l" : STRENGTH.test(attribute);
}

/** The first statement after `from` that is known to have changed the lattice by `to`. */
export function changeBetween(model: Model, use: Use, aspect: Aspect, from: number, to: number): Change | undefined {
  const { trace } = model;
  const [before, after] = [new Scope(model, from), new Scope(model, to)];
  if (after.staleSince(from)) return undefined;
  let setsVariables = false;
  for (let index = countBefore(trace, from, ({ step }) => step); (trace[index]?.step ?? to) < to; index++) {
    const site = trace[index]!;
    const { statement } = site;
    let key: string | undefined;
    if (statement.kind === "assignment" && statement.target.kind === "attribute") key = statement.target.owner.key;
    else if (statement.kind === "command" && !statement.label) key = statement.head.key;
    setsVariables ||= key === undefined ? statement.kind === "assignment" : effectsOf(key).minimiser !== undefined;
    const element = key !== undefined && !site.uncertainty && use.layout.count(key) ? after.element(key) : undefined;
    const isChanged = (setting: Setting): boolean =>
      setting.site === site &&
      isOfAspect(setting.attribute, aspect) &&
      differ(
        valuesOf(before, before.setting(element!, setting.attribute)?.value),
        valuesOf(after, after.setting(element!, setting.attribute)?.value),
      );
    if (element && model.settingsOf(element).some(isChanged)) return { site, name: element.name };
  }
  if (!setsVariables) return undefined;
  for (const [key, { formula, given }] of readersIn(model, use, aspect)) {
    const change = changeOf(key, before, after, aspect, new Set());
    if (!change || (given && after.setting(given.element, given.setting.attribute) !== given.setting)) continue;
    const [was, is] = [before.resolve(formula), after.resolve(formula)];
    if (differ([was], [is]) || (change.isMatched && was !== is)) return change;
  }
  return undefined;
}

function valuesOf(scope: Scope, value: Setting["value"] | undefined): unknown[] {
  return [value ?? 0].flat().map((item) => (item instanceof Formula ? scope.resolve(item) : item));
}

function differ(was: unknown[], is: unknown[]): boolean {
  return is.some((value, index) => {
    const old = was[index] ?? 0;
    return typeof value === "number" && typeof old === "number" && Math.abs(value - old) > 1e-9 * Math.abs(old);
  });
}

/** Follows `:=` down to the variable that was set anew. */
function changeOf(
  key: string,
  before: Scope,
  after: Scope,
  aspect: Aspect,
  seen: Set<string>,
): (Change & { isMatched: boolean }) | undefined {
  const variable = after.variable(key);
  if (!variable?.site || seen.size === seen.add(key).size) return undefined;
  const { site, name, value, origin } = variable;
  if (variable.step > before.step && origin !== "read" && !site.uncertainty) {
    const { statement } = site;
    // A MATCH that varies lengths expands the sequence anew, or else leaves them as they were.
    const isMatched =
      aspect === "strengths" && statement.kind === "command" && !!effectsOf(statement.head.key).minimiser;
    if (isMatched || differ([before.valueOf(key)], [after.valueOf(key)])) return { site, name, isMatched };
  }
  if (!(value instanceof Formula)) return undefined;
  for (const inner of variablesIn(value.expression)) {
    const change = changeOf(inner, before, after, aspect, seen);
    if (change) return change;
  }
  return undefined;
}

export function variablesIn(expression: Expression): string[] {
  const keys: string[] = [];
  visitValue(expression, (node) => void (node.kind === "name" && keys.push(node.key)));
  return keys;
}

type Readers = Map<string, { formula: Formula; given: Given | undefined }>;
const readersBySettings = new WeakMap<object, Partial<Record<Aspect, Readers>>>();

/** By variable, one formula of the lattice that names it. */
function readersIn(model: Model, { layout, sequence }: Use, aspect: Aspect): Readers {
  const settings = settingsIn(model, layout);
  let known = readersBySettings.get(settings);
  if (!known) readersBySettings.set(settings, (known = {}));
  return (known[aspect] ??= findReaders(settings, layout, sequence.length, aspect));
}

function findReaders(
  settings: ReadonlyMap<string, readonly Given[]>,
  layout: Layout,
  length: Quantity,
  aspect: Aspect,
): Readers {
  const readers: Readers = new Map();
  const add = (formula: unknown, given?: Given): void => {
    if (formula instanceof Formula)
      for (const key of variablesIn(formula.expression)) readers.set(key, { formula, given });
  };
  for (const [attribute, list] of settings)
    for (const given of isOfAspect(attribute, aspect) ? list : [])
      for (const item of [given.setting.value].flat()) add(item, given);
  if (aspect === "strengths") return readers;
  add(length);
  for (const { placement } of layout.nodes) add(placement.at);
  return readers;
}
