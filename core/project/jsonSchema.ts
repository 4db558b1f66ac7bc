// Checks users' JSON against a schema. The library finds the mistakes; this gives each its place and plain words.
import { validate as findErrors, type OutputUnit, type Schema } from "@cfworker/json-schema";
import { findNodeAtLocation, getNodeValue, type Node } from "jsonc-parser";
import { didYouMean, suggest } from "../catalog";
import { ConfigError, type JsonFile } from "./jsonFile";

/** The part of JSON Schema that `validate` has messages for, and VS Code's additions for completion. */
export interface JsonSchema {
  type?: "string" | "number" | "integer" | "boolean" | "array" | "object";
  description?: string;
  markdownDescription?: string;
  default?: unknown;
  enum?: readonly unknown[];
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  pattern?: string;
  patternErrorMessage?: string;
  items?: JsonSchema;
  minItems?: number;
  maxItems?: number;
  properties?: Record<string, JsonSchema>;
  patternProperties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | false;
  propertyNames?: JsonSchema;
  minProperties?: number;
  /** The alternatives differ in their `type`. */
  anyOf?: JsonSchema[];
}

const TYPE_WORDS = {
  string: "a string in quotes",
  number: "a number",
  integer: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** The value of a node that fits the schema, with defaults filled in. `name` is what messages call the node. */
export function validate(file: JsonFile, root: Node, schema: JsonSchema, name: string): unknown {
  const value: unknown = getNodeValue(root);
  const { errors } = findErrors(value, schema as Schema, "7", {}, false);
  const mistakes = errors.flatMap((error, index) => {
    // The error that follows that of an object with a surplus key is at that key.
    const pointer = (error.keyword === "additionalProperties" ? errors[index + 1]! : error).instanceLocation;
    const node = stepsOf(pointer).reduce(childOf, root);
    const isAtKey = error.keyword === "additionalProperties" || /\/propertyNames\/\w+$/.test(error.keywordLocation);
    const place = isAtKey ? node.parent!.children![0]! : node;
    const problem = problemOf(error, place, schema);
    // A key that is missing may only be misspelt, so that mistake comes after those inside the object.
    const order = place.offset + (error.keyword === "required" ? place.length : 0);
    const subject = error.keyword === "additionalProperties" ? node.parent!.parent! : place;
    return problem ? { order, offset: place.offset, text: `${nameOf(subject, root, name)} ${problem}` } : [];
  });
  const [first] = mistakes.sort((a, b) => a.order - b.order);
  if (first) throw new ConfigError(file, first.offset, first.text);
  if (errors[0]) throw new ConfigError(file, root.offset, errors.at(-1)!.error);
  return withDefaults(value, schema);
}

export function nameOf(node: Node, root: Node, rootName: string): string {
  const parent = node.parent!;
  if (node === root) return rootName;
  if (parent.type === "array") return `an entry of ${nameOf(parent, root, rootName)}`;
  const key = parent.children![0]!;
  return node === key ? `a name in ${nameOf(parent.parent!, root, rootName)}` : JSON.stringify(key.value);
}

function stepsOf(pointer: string): string[] {
  const steps = pointer.split("/").slice(1);
  return steps.map((step) => decodeURI(step).replaceAll("~1", "/").replaceAll("~0", "~"));
}

/** Of a key that stands twice, the last counts. */
function childOf(node: Node, step: string): Node {
  if (node.type === "array") return node.children![Number(step)]!;
  return node.children!.findLast(({ children }) => children![0]!.value === step)!.children![1]!;
}

function hasType(value: unknown, { type }: JsonSchema): boolean {
  if (type === "integer") return Number.isInteger(value);
  return type === undefined || (value !== null && type === (Array.isArray(value) ? "array" : typeof value));
}

/** Undefined for an error that only sums up others, or that is of an alternative with another type. */
function problemOf({ keyword, keywordLocation }: OutputUnit, node: Node, root: JsonSchema): string | undefined {
  if (keyword === "false") return undefined;
  const steps = stepsOf(keywordLocation).slice(0, -1);
  const schema = steps.reduce((outer, step) => outer[step as keyof JsonSchema] as JsonSchema, root);
  const value: unknown = getNodeValue(node);
  if (keyword === "additionalProperties") return surplusKeyProblem(String(value), schema);
  const alternatives = schema.anyOf ?? [schema];
  if (!alternatives.some((one) => hasType(value, one)))
    return steps.at(-2) === "anyOf"
      ? undefined
      : `must be ${alternatives.map(({ type }) => TYPE_WORDS[type!]).join(" or ")}.`;
  switch (keyword) {
    case "enum":
      return `cannot be ${JSON.stringify(value)}.${advice(String(value), schema.enum!.map(String))}`;
    case "pattern":
      return `cannot be ${JSON.stringify(value)}. ${schema.patternErrorMessage}`;
    case "minimum":
      return `must be at least ${schema.minimum}.`;
    case "exclusiveMinimum":
      return `must be above ${schema.exclusiveMinimum}.`;
    case "maximum":
      return `must be at most ${schema.maximum}.`;
    case "minItems":
    case "maxItems":
      if (schema.minItems === schema.maxItems) return `must have ${schema.minItems} entries.`;
      if (keyword === "maxItems") return `may have ${schema.maxItems} entries at most.`;
      return schema.minItems === 1 ? "must not be empty." : `must have at least ${schema.minItems} entries.`;
    case "minProperties":
      return "must not be empty.";
    case "required":
      return `needs "${schema.required!.find((key) => !findNodeAtLocation(node, [key]))}".`;
    default:
      return undefined;
  }
}

/** The library also calls a key surplus when only its value is wrong. */
function surplusKeyProblem(key: string, schema: JsonSchema): string | undefined {
  if (schemaOfKey(key, schema)) return undefined;
  return `has no ${JSON.stringify(key)}.${advice(key, Object.keys(schema.properties ?? {}))}`;
}

function schemaOfKey(key: string, schema: JsonSchema): JsonSchema | false | undefined {
  const { properties = {}, patternProperties = {}, additionalProperties } = schema;
  if (Object.hasOwn(properties, key)) return properties[key];
  return (
    Object.entries(patternProperties).find(([pattern]) => new RegExp(pattern, "u").test(key))?.[1] ??
    additionalProperties
  );
}

function advice(word: string, choices: string[]): string {
  const meant = suggest(
    word,
    choices.filter((choice) => /^\D/.test(choice)),
  );
  return didYouMean(meant, '"') || ` It accepts ${choices.filter((choice) => choice !== "$schema").join(", ")}.`;
}

function withDefaults(value: unknown, schema: JsonSchema): unknown {
  if (typeof value !== "object" || value === null) return value;
  const fitting = schema.anyOf?.find((one) => hasType(value, one)) ?? schema;
  if (Array.isArray(value)) return value.map((item) => withDefaults(item, fitting.items!));
  const defaults = Object.entries(fitting.properties ?? {})
    .filter(([key, own]) => own.default !== undefined && !Object.hasOwn(value, key))
    .map(([key, own]) => [key, own.default] as const);
  const entries = [...Object.entries(value), ...defaults];
  return Object.fromEntries(entries.map(([key, inner]) => [key, withDefaults(inner, schemaOfKey(key, fitting) || {})]));
}
