// What MAD-X knows before it reads a script. Every check loads this module, so the prose lives in reference.ts.
import facts from "./facts.generated.json";

export type AttributeType =
  "logical" | "integer" | "real" | "string" | "constraint" | "integerArray" | "realArray" | "stringArray";

export interface AttributeFacts {
  name: string;
  type: AttributeType;
  /** Undefined for constraints and for strings that have none. */
  default: number | string | boolean | number[] | string[] | undefined;
  /** What a numeric attribute of an element becomes when written without a value, where that is not 0. */
  bare?: number;
}

export interface CommandFacts {
  name: string;
  kind: "command" | "element";
  /** By lower-case name, in MAD-X's order. */
  attributes: ReadonlyMap<string, AttributeFacts>;
}

const types: Record<string, AttributeType> = {
  l: "logical",
  i: "integer",
  r: "real",
  s: "string",
  c: "constraint",
  I: "integerArray",
  R: "realArray",
  S: "stringArray",
};

/** The engine's one copy of a text, which it compares and looks up without reading the characters. */
function intern(text: string): string {
  const holder = Object.create(null) as Record<string, 0>;
  holder[text] = 0;
  for (const key in holder) return key;
  return text;
}

/** Reads `name[:type[:default[:bare]]]`; a name alone is a real that defaults to 0. */
function decodeAttribute(word: string): AttributeFacts {
  const [text = "", code, value, bare] = word.split(":");
  const name = intern(text);
  if (code === undefined) return { name, type: "real", default: 0 };
  return {
    name,
    type: types[code] ?? "real",
    default: value === undefined ? undefined : (JSON.parse(value) as AttributeFacts["default"]),
    ...(bare === undefined ? {} : { bare: Number(bare) }),
  };
}

/** Each is decoded when it is first asked for. */
const commands = new Map<string, CommandFacts | string>([
  ...Object.entries(facts.command),
  ...Object.entries(facts.element),
]);

/** A command or a built-in element class, by its name in lower case. */
export function findCommand(key: string): CommandFacts | undefined {
  const words = commands.get(key);
  if (typeof words !== "string") return words;
  const attributes = words === "" ? [] : words.split(" ").map(decodeAttribute);
  const command: CommandFacts = {
    name: key,
    kind: Object.hasOwn(facts.element, key) ? "element" : "command",
    attributes: new Map(attributes.map((attribute) => [attribute.name, attribute])),
  };
  commands.set(key, command);
  return command;
}

/** Without the element classes. MAD-X counts the particles as commands, with their `mass` and `charge` as defaults. */
export function commandNames(): string[] {
  return Object.keys(facts.command);
}

export function elementClassNames(): string[] {
  return Object.keys(facts.element);
}

export const constants: ReadonlyMap<string, number> = new Map(Object.entries(facts.constants));

/** Set before the script starts, but open to assignment. */
export const predefinedVariables: ReadonlyMap<string, number> = new Map(Object.entries(facts.variables));

/** The mathematical and random functions, which take one number at most. */
export const functionNames: ReadonlySet<string> = new Set([
  ...["abs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"],
  ...["sinc", "erf", "erfc", "floor", "ceil", "round", "frac", "ranf", "gauss", "tgauss"],
]);

/** The functions that take names. */
export const lookupFunctionNames: ReadonlySet<string> = new Set(["table", "tabindex", "tabstring", "exist"]);
