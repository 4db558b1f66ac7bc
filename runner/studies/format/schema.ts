// One description gives the JSON schema, the checks and the TypeScript types of a study file.

import type { JsonSchema } from "../../../core/project";

export interface Schema<T> {
  json: JsonSchema;
  isOptional?: boolean;
  /** Only carries the type. */
  value?: T[];
}

export type ValueOf<S> = S extends Schema<infer T> ? T : never;
export type Fields = Record<string, Schema<unknown>>;
export type Values<F extends Fields> = { [Key in keyof F]: ValueOf<F[Key]> };

export const number = (limits: JsonSchema = {}): Schema<number> => ({ json: { type: "number", ...limits } });
export const positive = number({ exclusiveMinimum: 0 });
export const integer = (minimum: number, maximum?: number): Schema<number> =>
  number({ type: "integer", minimum, maximum });
export const boolean: Schema<boolean> = { json: { type: "boolean" } };

/** `expected` says in words what `pattern` lets through. */
export function text(pattern = "\\S", expected = "a string that is not empty"): Schema<string> {
  return { json: { type: "string", pattern, patternErrorMessage: `Expected ${expected}.` } };
}

export function oneOf<const T extends string | number>(...choices: T[]): Schema<T> {
  return { json: { type: typeof choices[0] === "number" ? "number" : "string", enum: choices } };
}

export function list<T>(item: Schema<T>, minItems = 1, maxItems?: number): Schema<T[]> {
  return { json: { type: "array", items: item.json, minItems, maxItems } };
}

export const pair = <T>(item: Schema<T>): Schema<[T, T]> => ({ json: list(item, 2, 2).json });

export function either<S extends Schema<unknown>[]>(...alternatives: S): Schema<ValueOf<S[number]>> {
  return { json: { anyOf: alternatives.flatMap(({ json }) => json.anyOf ?? json) } };
}

export function object<F extends Fields>(fields: F, more: JsonSchema = {}): Schema<Values<F>> {
  const entries = Object.entries(fields);
  const properties = Object.fromEntries(entries.map(([key, { json }]) => [key, json]));
  const required = entries.filter(([, { isOptional }]) => !isOptional).map(([key]) => key);
  return { json: { type: "object", properties, required, additionalProperties: false, ...more } };
}

export function dictionary<T>(key: Schema<string>, value: Schema<T>): Schema<Record<string, T>> {
  return { json: { type: "object", propertyNames: key.json, additionalProperties: value.json, minProperties: 1 } };
}

export function required<T>(description: string, { json }: Schema<T>): Schema<T> {
  return { json: { markdownDescription: description, ...json } };
}

export function optional<T>(description: string, schema: Schema<T>): Schema<T | undefined> {
  return { ...required(description, schema), isOptional: true };
}

/** The default of an object is `{}`: its own fields fill it. */
export function defaulted<T>(description: string, schema: Schema<T>, value: NoInfer<Partial<T>>): Schema<T> {
  return { json: { ...required(description, schema).json, default: value }, isOptional: true };
}
