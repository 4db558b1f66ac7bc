// The settings of an element whose statement leaves the binder nothing to find, made without its arguments' tree.
import type { Argument, Command, PlainArguments, PlainNumber, PlainValue } from "../../grammars/madx";
import type { AttributeFacts, CommandFacts } from "../catalog";
import type { Element, Quantity, Setting } from "./entities";
import type { Interpreter } from "./interpreter";
import { noteWord, numberOf, withInheritedTail } from "./settings";
import type { Site } from "./site";

class PlainSetting implements Setting {
  constructor(
    readonly attribute: string,
    readonly value: Setting["value"],
    readonly site: Site,
  ) {}

  get argument(): Argument | undefined {
    return (this.site.statement as Command).arguments.find(({ name }) => name?.key === this.attribute);
  }
}

/** Undefined, with nothing done, if an attribute is unknown, repeated or of another type than its value. */
export function plainSettings(
  interpreter: Interpreter,
  plain: PlainArguments,
  element: Element,
): Setting[] | undefined {
  const { attributes } = element.facts!;
  const found = new Array<AttributeFacts>(plain.length / 2);
  for (let index = 0; index < found.length; index++) {
    const attribute = attributes.get(plain[2 * index] as string);
    if (!attribute || !fits(attribute, plain[2 * index + 1] as PlainValue, attributes)) return undefined;
    for (let earlier = 0; earlier < index; earlier++) if (found[earlier] === attribute) return undefined;
    found[index] = attribute;
  }
  const settings = new Array<Setting>(found.length);
  for (let index = 0; index < found.length; index++) {
    const attribute = found[index]!;
    const value = valueOf(interpreter, attribute, plain[2 * index + 1] as PlainValue, element);
    settings[index] = new PlainSetting(attribute.name, value, interpreter.site);
  }
  return settings;
}

function fits({ type }: AttributeFacts, value: PlainValue, attributes: CommandFacts["attributes"]): boolean {
  if (Array.isArray(value)) return type === "realArray" || type === "integerArray";
  if (type === "real" || type === "integer") return true;
  const isName = typeof value !== "number" && value.kind === "name";
  return type === "string" && isName && !attributes.has(value.key) && value.key !== "filename";
}

function valueOf(
  interpreter: Interpreter,
  attribute: AttributeFacts,
  value: PlainValue,
  element: Element,
): Setting["value"] {
  if (typeof value === "number") return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => quantity(interpreter, item));
    return withInheritedTail(interpreter, attribute, items, element);
  }
  return attribute.type === "string" && value.kind === "name"
    ? noteWord(interpreter, attribute.name, value)
    : quantity(interpreter, value);
}

function quantity(interpreter: Interpreter, value: PlainNumber): Quantity {
  if (typeof value === "number") return value;
  return value.kind === "deferred"
    ? numberOf(interpreter, value.expression, value.text, true)
    : numberOf(interpreter, value, "", false);
}
