// What the Variables view shows just before a statement.
import {
  historyOf,
  Formula,
  Model,
  inputsOf,
  nameOfInput,
  Scope,
  selectionsInForce,
  Site,
  typedExpression,
  Unknown,
  type Element,
  type Use,
} from "../../../core/model";
import { counted } from "../../../core/numerics";
import { UserError } from "../../../core/project";
import { parseExpression, withArguments } from "../../../grammars/madx";
import { valueText } from "../hover/markup";
import { namesSelectedAt } from "../selections";
import { debugText, typedCondition } from "./expressions";
import { expansionAround, statementText } from "./stack";
import { scopeBefore } from "./stepper";

export interface DebugVariable {
  name: string;
  value: string;
  /** What to evaluate, or to watch, for it. */
  expression?: string;
  children?: () => DebugVariable[];
}

const SELECT_FLAGS = [
  "twiss",
  "error",
  "makethin",
  "seqedit",
  "sectormap",
  "survey",
  "save",
  "aperture",
  "interpolate",
];
const BEAM_VALUES = [
  "energy",
  "pc",
  "gamma",
  "beta",
  "brho",
  "mass",
  "charge",
  "ex",
  "ey",
  "npart",
  "sige",
  "sigt",
  "bv",
];

export function groupsAt(
  model: Model,
  site: Site,
): { name: string; isLarge: boolean; children: () => DebugVariable[] }[] {
  const scope = scopeBefore(model, site);
  return [
    { name: "This statement", isLarge: false, children: () => ofStatement(scope, site) },
    { name: "Variables", isLarge: true, children: () => variablesIn(scope) },
    { name: "Elements", isLarge: true, children: () => elementsIn(scope) },
    { name: "Beam", isLarge: true, children: () => beamIn(scope) },
    { name: "Sequence in use", isLarge: true, children: () => sequenceIn(scope) },
    { name: "Selections", isLarge: true, children: () => selectionsIn(scope) },
  ];
}

/** An element's name gives the element, and a condition its truth. Throws a UserError for what is no expression. */
export function evaluateTyped(model: Model, site: Site, typed: string): DebugVariable {
  const scope = scopeBefore(model, site);
  const expansion = expansionAround(model, site);
  const bare = typed.trim().replace(/^value\s*,\s*|;$/gi, "");
  const text = expansion ? withArguments(bare, expansion.definition, expansion.values) : bare;
  const test = /[=<]|(?<!-)>/.test(text) ? typedCondition(text) : undefined;
  if (test) return { name: text, value: String(test(scope) ?? "unknown") };
  const expression = typedExpression(text);
  if (expression.kind === "name" && !scope.variable(expression.key)) {
    const element = scope.element(expression.key);
    if (element) return shownElement(scope, element);
    if (!scope.incomplete) throw new UserError(`${text} is not set here, so MAD-X reads it as 0.`);
  }
  return { name: text, value: debugText(scope.evaluate(expression)), expression: text };
}

function ofStatement(scope: Scope, site: Site): DebugVariable[] {
  const { model } = scope;
  const { statement, uncertainty } = site;
  const values = [
    ...(statement.kind === "assignment" ? [statement.value] : []),
    ...(statement.kind === "command" ? statement.arguments.map(({ value }) => value) : []),
    ...("condition" in statement ? (statement.condition?.terms ?? []) : []),
  ];
  const passed = statement.kind === "exec" ? statement.arguments.flatMap(({ tokens }) => tokens) : [];
  const read = new Set([
    ...values.flatMap((value) => inputsOf(value).map(nameOfInput)),
    ...passed.flatMap(({ key }) => (key.startsWith("$") ? key.slice(1) : [])),
  ]);
  const target = statement.kind === "assignment" ? nameOfInput(statement.target) : undefined;
  // A word in a command is as often the name of a sequence or a file.
  const isValue = (key: string): boolean => statement.kind !== "command" || key.includes("->") || !!scope.variable(key);
  const after = new Scope(model, site.step);
  const change = (key: string): DebugVariable => {
    const shown = shownValue(scope, key);
    return { ...shown, value: `${shown.value} → ${debugText(after.evaluate(parseExpression(key)))}` };
  };
  return [
    { name: "statement", value: statementText(model, site) },
    ...(uncertainty ? [{ name: "not certain", value: `because ${uncertainty.reason}` }] : []),
    ...(target ? [change(target)] : []),
    ...[...read].filter((key) => key !== target && isValue(key)).map((key) => shownValue(scope, key)),
  ];
}

function shownValue(scope: Scope, key: string): DebugVariable {
  const variable = scope.variable(key);
  const value = scope.evaluate(parseExpression(key));
  const isUnset = !variable && value === 0 && !key.includes("->");
  const formula = variable?.value instanceof Formula ? `   := ${variable.value.text}` : "";
  return { name: variable?.name ?? key, value: isUnset ? "not set" : debugText(value) + formula, expression: key };
}

function variablesIn(scope: Scope): DebugVariable[] {
  const own = [...scope.model.variables.values()].filter(({ key }) => scope.variable(key)?.site);
  return own.map(({ key }) => shownValue(scope, key)).sort((a, b) => a.name.localeCompare(b.name));
}

/** The job's variables, each with the last number that the job's own text gives it, since a run replaces those. */
export function presentValues(model: Model): { name: string; value: string }[] {
  return model.variables.values().flatMap((latest) => {
    const written = historyOf(latest).findLast(({ site, origin }) => site && origin !== "command");
    if (!written) return [];
    const value = new Scope(model, written.step).valueOf(latest.key);
    return { name: latest.name, value: typeof value === "number" ? String(value) : "" };
  });
}

function elementsIn(scope: Scope): DebugVariable[] {
  return [...scope.model.elements.values()].flatMap(({ key }) => {
    const element = scope.element(key);
    return element?.site ? shownElement(scope, element) : [];
  });
}

function shownElement(scope: Scope, element: Element): DebugVariable {
  const children = (): DebugVariable[] =>
    [...(element.facts?.attributes.values() ?? [])].flatMap(({ name }) => {
      const value = scope.setting(element, name)?.value;
      if (value === undefined) return [];
      if (typeof value === "string") return { name, value };
      if (Array.isArray(value)) return { name, value: `{${scope.array(element, name).map(debugText).join(", ")}}` };
      const formula = value instanceof Formula ? `   := ${value.text}` : "";
      return { name, value: debugText(scope.stored(element, name)) + formula, expression: `${element.key}->${name}` };
    });
  return { name: element.name, value: element.parent?.name ?? "", children };
}

function useIn({ model, step }: Scope): Use | undefined {
  return model.uses.findLast(({ site }) => site.step <= step);
}

function beamIn(scope: Scope): DebugVariable[] {
  const beam = scope.beam(useIn(scope)?.sequence.key);
  if (!beam.site) return [];
  const numbers = BEAM_VALUES.map((name) => ({ name, value: debugText(scope.beamValue(beam, name)) }));
  return [{ name: "particle", value: beam.particle }, ...numbers];
}

function sequenceIn(scope: Scope): DebugVariable[] {
  const use = useIn(scope);
  if (!use) return [];
  const { nodes, length, unknown } = use.layout;
  const name = { name: "name", value: use.sequence.name };
  if (unknown) return [name, { name: "elements", value: debugText(unknown) }];
  const children = (): DebugVariable[] =>
    nodes.map(({ element, centre }) => ({ ...shownElement(scope, element), value: `at ${valueText(centre, "m", 9)}` }));
  return [
    name,
    { name: "length", value: valueText(length, "m", 12) },
    { name: "elements", value: String(nodes.length), children },
  ];
}

function selectionsIn(scope: Scope): DebugVariable[] {
  return SELECT_FLAGS.flatMap((flag): DebugVariable | [] => {
    const runs = selectionsInForce(scope, flag);
    if (runs instanceof Unknown) return { name: flag, value: debugText(runs) };
    const children = (): DebugVariable[] =>
      runs.map(({ site }) => {
        const names = namesSelectedAt(scope.model, site);
        return {
          name: statementText(scope.model, site),
          value: names ? counted(names.length, "element") : "",
          children:
            names && ((): DebugVariable[] => names.map((name, index) => ({ name: String(index + 1), value: name }))),
        };
      });
    return runs.length ? { name: flag, value: counted(runs.length, "SELECT"), children } : [];
  });
}
