import { HOLE, type Argument, type Expression, type Join, type Word } from "../../grammars/madx";
import { apertureTypes, effectsOf, type AttributeFacts, type CommandFacts } from "../catalog";
import { isTaken } from "./answers/assumption";
import { bind, type Bound } from "./binding";
import type { Element, Quantity, Setting } from "./entities";
import { illegalValue, quantityOf } from "./expressions";
import type { Interpreter } from "./interpreter";
import { Unknown } from "./value";

export interface Settings {
  list: Setting[];
  /** Why the statement may set attributes that are not in the list. */
  partial: Unknown | undefined;
}

/** Binds and computes the arguments of the statement being executed. Arrays keep the tail of those of `inherited`. */
export function readSettings(
  interpreter: Interpreter,
  facts: CommandFacts,
  list: readonly Argument[],
  inherited?: Element,
): Settings {
  const { site } = interpreter;
  const { bound, fatal, partial } = bind(facts, list, interpreter.report);
  if (fatal) interpreter.fatal();
  // The faulty argument may be the start of a statement that lacks the `;` before it.
  const { joins } = site.statement;
  const goesOn = ({ after }: Join): boolean => facts.attributes.has(/^\w*/.exec(after.toLowerCase())![0]);
  if (joins && (fatal || (partial && !joins.every(goesOn)))) interpreter.markIncomplete(illegalValue(interpreter));
  const settings = bound.map((each): Setting => {
    const value = valueOf(interpreter, each, inherited);
    if (isTaken(site.uncertainty) && followsAssumptions(facts.name))
      return { attribute: each.attribute.name, value, site, argument: each.argument };
    const keepsText = typeof value === "string" || each.kind === "strings";
    return {
      attribute: each.attribute.name,
      value: site.uncertainty && (inherited || !keepsText) ? site.uncertainty : value,
      site,
      argument: each.argument,
    };
  });
  const hidesMore = partial && (fatal || list.some(({ text, name }) => (name?.key ?? text).includes(HOLE)));
  return { list: settings, partial: hidesMore ? illegalValue(interpreter) : undefined };
}

/** The results of these commands say themselves what they rest on, so their settings can stay plain numbers. */
function followsAssumptions(command: string): boolean {
  return /^(?:twiss|survey|fill|shrink|setvars)/.test(command) || effectsOf(command).block?.opener === "match";
}

/** An aperture type that is not built in names a file. */
export function noteWord(interpreter: Interpreter, attribute: string, word: Word): string {
  const { key: name } = word;
  if (attribute === "apertype" && !apertureTypes.includes(name.toLowerCase()))
    interpreter.report("aperture-file", word, { name, path: interpreter.directory.resolve(name) });
  return name;
}

function valueOf(interpreter: Interpreter, bound: Bound, inherited: Element | undefined): Setting["value"] {
  switch (bound.kind) {
    case "expression":
      return numberOf(interpreter, bound.value, bound.argument.text, bound.deferred);
    case "array": {
      const items = bound.value.map(({ value, text }) =>
        value ? numberOf(interpreter, value as Expression, text, bound.deferred) : 0,
      );
      return withInheritedTail(interpreter, bound.attribute, items, inherited);
    }
    case "string":
      return bound.value.key.includes(HOLE)
        ? placeholder(interpreter)
        : noteWord(interpreter, bound.attribute.name, bound.value);
    case "strings":
      return bound.value.map((word) => word.key);
    case "logical":
      return Number(bound.value);
    case "bare": {
      const { type, bare } = bound.attribute;
      if (type === "string" || type === "stringArray") return type === "string" ? "" : [];
      return bare ?? (inherited ? 0 : new Unknown("run", "the attribute is named without a value", interpreter.site));
    }
    case "unknown":
      return /[{\ue000]/.test(bound.argument.text) ? placeholder(interpreter) : illegalValue(interpreter);
  }
}

export function withInheritedTail(
  interpreter: Interpreter,
  attribute: AttributeFacts,
  items: Quantity[],
  inherited: Element | undefined,
): Setting["value"] {
  const old = (inherited && interpreter.scope.setting(inherited, attribute.name)?.value) ?? attribute.default;
  if (old instanceof Unknown) return old;
  return Array.isArray(old) && old.length > items.length ? items.concat(old.slice(items.length) as Quantity[]) : items;
}

export function numberOf(interpreter: Interpreter, expression: Expression, text: string, deferred: boolean): Quantity {
  const quantity = quantityOf(interpreter, expression, text, deferred);
  if (quantity === undefined) interpreter.fatal();
  return quantity ?? illegalValue(interpreter);
}

function placeholder(interpreter: Interpreter): Unknown {
  return new Unknown(
    "placeholder",
    "it depends on a template placeholder, or on text that is known only during a run",
    interpreter.site,
  );
}

export function lastSetting(settings: readonly Setting[], attribute: string): Setting | undefined {
  for (let index = settings.length - 1; index >= 0; index--)
    if (settings[index]!.attribute === attribute) return settings[index];
  return undefined;
}

/** The span to mark for a setting's value. */
export function valueSpan({ argument, site }: Setting): { start: number; end: number } {
  if (!argument) return site.statement;
  return argument.operator && argument.value ? { start: argument.value.start, end: argument.end } : argument;
}
