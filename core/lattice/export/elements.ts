import { knownOr, MISALIGNMENTS, Unknown, type Element, type Scope } from "../../model";
import { settingsOf } from "../beamline/attributes";
import type { Row } from "../beamline/beamline";
import { numberText, quoted } from "./values";

interface Defined {
  base: string | undefined;
  /** What a child inherits and must overwrite: each attribute, with the length of its array. */
  written: Map<string, number>;
}

/** Definitions with plain numbers, under the job's class names, so that SELECT by class means the same. */
export function definitionsOf(rows: readonly Row[], scope: Scope): string[] {
  const lengths = new Map(rows.flatMap(({ node }) => (node ? [[node.element, node.length] as const] : [])));
  const placed = new Map([...lengths.keys()].map((element) => [element.key, element]));
  const defined = new Map<string, Defined>();
  const lines: string[] = [];

  const define = (element: Element): void => {
    if (defined.has(element.key)) return;
    const base = element.facts?.name;
    const written = new Map<string, number>();
    defined.set(element.key, { base: undefined, written });
    const { parent } = element;
    if (parent?.site) define(placed.get(parent.key) ?? parent);
    // A class that was later defined anew as something else is passed over.
    const inherited = parent?.site && defined.get(parent.key)?.base === base ? defined.get(parent.key) : undefined;
    for (const [attribute, size] of inherited?.written ?? []) written.set(attribute, size);
    const length = lengths.get(element);
    // A class is there for its name alone, but MAD-X refuses a bend without a length.
    const bare =
      base?.endsWith("bend") && !written.has("l") ? [`l=${knownOr(scope.stored(element, "l"), 1) || 1}`] : [];
    const texts = length === undefined ? bare : argumentsOf(element, length, scope, written);
    defined.get(element.key)!.base = base;
    lines.push(`${[`${element.name}: ${inherited ? parent!.name : base}`, ...texts].join(", ")};`);
  };
  for (const element of lengths.keys()) define(element);
  return lines;
}

function argumentsOf(element: Element, length: number, scope: Scope, written: Map<string, number>): string[] {
  const { name, facts } = element;
  for (const { attribute } of [...settingsOf(scope, element)].sort((a, b) => a.site.step - b.site.step)) {
    const belongsToPlacement =
      attribute === "at" ||
      attribute === "from" ||
      (MISALIGNMENTS.includes(attribute) && facts?.name !== "translation");
    if (!belongsToPlacement && !written.has(attribute) && scope.setting(element, attribute)) written.set(attribute, 0);
  }
  return [...written].flatMap(([attribute, inheritedSize]) => {
    const what = `${name}->${attribute}`;
    const type = facts?.attributes.get(attribute)?.type ?? "";
    if (attribute === "l") return `l=${numberText(what, storedLength(element, length, scope))}`;
    if (type === "logical") return `${attribute}=${numberText(what, scope.stored(element, attribute)) !== "0"}`;
    if (type === "string") {
      const text = scope.text(element, attribute);
      return text ? `${attribute}=${text instanceof Unknown ? numberText(what, text) : quoted(text)}` : [];
    }
    if (!type.endsWith("Array")) return `${attribute}=${numberText(what, scope.stored(element, attribute))}`;
    // A shorter array would keep the tail of its parent's.
    const items = scope.array(element, attribute).map((item) => numberText(what, item));
    while (items.length < inheritedSize) items.push("0");
    written.set(attribute, items.length);
    return items.length ? `${attribute}={${items.join(", ")}}` : [];
  });
}

/** What gives the length that the element had at USE, which is the one TWISS works with. */
function storedLength(element: Element, length: number, scope: Scope): number {
  const [stored, effective] = [scope.stored(element, "l"), scope.number(element, "l")];
  if (typeof stored !== "number" || typeof effective !== "number") return length;
  if (effective === length) return stored;
  return effective === 0 ? length : (stored * length) / effective;
}
