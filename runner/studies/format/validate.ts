import { parseTree, type Node } from "jsonc-parser";
import { suggest } from "../../../core/catalog/suggest";
import type { JsonSchema } from "./schema";

export type Refuse = (node: Node, problem: string) => never;

const TYPE_WORDS = {
  string: "a text in quotes",
  number: "a number",
  integer: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** The value of a node that fits the schema, with defaults filled in. `what` names the node in messages. */
export function validate(node: Node, schema: JsonSchema, what: string, refuse: Refuse): unknown {
  const alternatives = schema.anyOf ?? [schema];
  const fitting = alternatives.find(({ type }) =>
    type === "integer" ? Number.isInteger(node.value) : type === node.type,
  );
  if (!fitting) refuse(node, `${what} must be ${alternatives.map(({ type }) => TYPE_WORDS[type!]).join(" or ")}.`);
  if (node.type === "object") return objectIn(node, fitting, what, refuse);
  const problem =
    node.type === "array" ? lengthProblem(node.children!.length, fitting) : problemOf(node.value, fitting);
  if (problem) refuse(node, `${what} ${problem}`);
  return node.children?.map((item) => validate(item, fitting.items!, `an entry of ${what}`, refuse)) ?? node.value;
}

function lengthProblem(length: number, { minItems = 0, maxItems = Infinity }: JsonSchema): string | undefined {
  if (length >= minItems && length <= maxItems) return undefined;
  if (minItems === maxItems) return `must have ${minItems} entries.`;
  if (length > maxItems) return `may have ${maxItems} entries at most.`;
  return minItems === 1 ? "must not be empty." : `must have at least ${minItems} entries.`;
}

function problemOf(value: unknown, schema: JsonSchema): string | undefined {
  const { minimum = -Infinity, exclusiveMinimum = -Infinity, maximum = Infinity, pattern } = schema;
  if (schema.enum && !schema.enum.includes(value)) {
    return `cannot be ${JSON.stringify(value)}. ${hint(String(value), schema.enum.map(String))}`;
  }
  if (typeof value === "string" && pattern && !new RegExp(pattern, "u").test(value)) {
    return `cannot be ${JSON.stringify(value)}. ${schema.patternErrorMessage}`;
  }
  if (typeof value !== "number") return undefined;
  if (!Number.isFinite(value)) return "is too large for a number.";
  if (value < minimum) return `must be at least ${minimum}.`;
  if (value <= exclusiveMinimum) return `must be above ${exclusiveMinimum}.`;
  return value > maximum ? `must be at most ${maximum}.` : undefined;
}

function objectIn(node: Node, schema: JsonSchema, what: string, refuse: Refuse): Record<string, unknown> {
  const properties = new Map(Object.entries(schema.properties ?? {}));
  const values = new Map<string, unknown>();
  for (const { children } of node.children!) {
    const [key, value] = children as [Node, Node];
    const name = key.value as string;
    const quoted = JSON.stringify(name);
    if (values.has(name)) refuse(key, `${what} has ${quoted} twice.`);
    if (schema.propertyNames) validate(key, schema.propertyNames, `a name in ${what}`, refuse);
    const patterned = Object.entries(schema.patternProperties ?? {}).find(([each]) => new RegExp(each).test(name));
    const own = properties.get(name) ?? patterned?.[1] ?? schema.additionalProperties;
    if (!own) refuse(key, `${what} has no ${quoted}. ${hint(name, [...properties.keys()])}`);
    values.set(name, validate(value, own, quoted, refuse));
  }
  if (values.size < (schema.minProperties ?? 0)) refuse(node, `${what} must not be empty.`);
  for (const [name, own] of properties) {
    if (values.has(name)) continue;
    if (schema.required?.includes(name)) refuse(node, `${what} needs "${name}".`);
    if (own.default !== undefined)
      values.set(name, validate(parseTree(JSON.stringify(own.default))!, own, name, refuse));
  }
  return Object.fromEntries(values);
}

function hint(word: string, choices: string[]): string {
  const folded = choices.map((choice) => choice.toLowerCase());
  const near = folded.includes(word.toLowerCase()) ? word.toLowerCase() : suggest(word.toLowerCase(), folded);
  const meant = near && /^\D/.test(near) && choices[folded.indexOf(near)];
  return meant ? `Did you mean "${meant}"?` : `It takes ${choices.filter((each) => each !== "$schema").join(", ")}.`;
}
