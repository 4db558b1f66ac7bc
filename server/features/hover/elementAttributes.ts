import { mainAttributes } from "../../../core/catalog";
import { Formula, Unknown, type Element, type Scope, type Setting } from "../../../core/model";
import { whenUsed } from "../moments";
import { lineageOf } from "./lineage";
import { code, shortened, table, valueText } from "./markup";
import { unitOf } from "./reference";
import { because, linkTo, when, type View } from "./view";
import { counted, formatNumber } from "../../../core/numerics";

const MAX_ROWS = 16;
const MAX_ITEMS = 8;
const MAX_FORMULA_LENGTH = 40;
/** They are shown as positions. */
const PLACING = new Set(["at", "from"]);

/** As plain text, with its unit. */
export function attributeText(scope: Scope, element: Element, attribute: string): string {
  const type = element.facts?.attributes.get(attribute)?.type;
  const unit = unitOf(element.facts?.name, attribute);
  if (type === "string") {
    const text = scope.text(element, attribute);
    return text instanceof Unknown ? "unknown" : (text ?? "");
  }
  if (type === "realArray" || type === "integerArray") {
    const items = scope.array(element, attribute);
    const shown = items.slice(0, MAX_ITEMS).map((item) => valueText(item));
    return `{${shown.join(", ")}${items.length > MAX_ITEMS ? ", …" : ""}}${unit ? ` ${unit}` : ""}`;
  }
  const value = type ? scope.stored(element, attribute) : scope.number(element, attribute);
  if (type === "logical" && typeof value === "number") return String(value !== 0);
  const arc = attribute === "l" && element.facts?.name === "rbend" ? scope.number(element, "l") : value;
  return valueText(value, unit) + (typeof arc === "number" && arc !== value ? ` (arc ${formatNumber(arc)} m)` : "");
}

function attributeMarkup(scope: Scope, element: Element, attribute: string): string {
  const text = attributeText(scope, element, attribute);
  return element.facts?.attributes.get(attribute)?.type === "string" ? code(text) : text;
}

function formulaOf({ value, argument, site: { statement } }: Setting): string {
  const isDeferred = value instanceof Formula || (Array.isArray(value) && value.some((v) => v instanceof Formula));
  const given = argument ?? (statement.kind === "assignment" ? statement : undefined);
  if (!given || typeof value === "string" || (!isDeferred && !/[a-df-z]|\d\s*[*/^]/i.test(given.text))) return "";
  if (/^(?:true|false)$/i.test(given.text) || (argument && !argument.operator)) return "";
  return code(`${isDeferred ? ":=" : "="} ${shortened(given.text.trim(), MAX_FORMULA_LENGTH)}`);
}

function originOf(view: View, element: Element, setting: Setting): string {
  const owner = lineageOf(element).find((each) => view.scope.model.settingsOf(each).includes(setting));
  return (owner && owner !== element ? `${code(owner.name)}, ` : "") + linkTo(view, setting.site);
}

/** The attributes that are set, each with its value, formula and origin, and its value at USE where that differs. */
export function attributeTable(view: View, element: Element, scope: Scope): string[] {
  const used = whenUsed(scope);
  const later =
    used && (used.scope.element(element.key) ?? used.scope.block(element.key)) === element ? used : undefined;
  const given = new Set(
    lineageOf(element).flatMap((each) => scope.model.settingsOf(each).map(({ attribute }) => attribute)),
  );
  const ordered = new Set([...mainAttributes(element.facts?.name ?? "").filter((key) => given.has(key)), ...given]);
  const rows = [...ordered].flatMap((attribute) => {
    const setting = scope.setting(element, attribute) ?? later?.scope.setting(element, attribute);
    if (!setting || PLACING.has(attribute)) return [];
    const here = attributeMarkup(scope, element, attribute);
    const then = later ? attributeMarkup(later.scope, element, attribute) : here;
    const value = then === here ? here : `${here} → **${then}**`;
    return [
      { attribute, changes: then !== here, cells: [value, formulaOf(setting), originOf(view, element, setting)] },
    ];
  });
  const shown = rows.slice(0, MAX_ROWS).map(({ attribute, cells }) => [code(attribute), ...cells]);
  const uncertainty = rows
    .map(({ attribute }) => uncertaintyAbout(later?.scope ?? scope, element, attribute))
    .find(Boolean);
  const hasFormulas = shown.some((row) => row[2]);
  const columns = <T>(row: T[]): T[] => row.filter((_, index) => hasFormulas || index !== 2);
  return [
    table(columns(["Attribute", "Value", "Formula", "From"]), shown.map(columns)),
    [
      rows.length > shown.length ? `And ${counted(rows.length - shown.length, "more attribute")}.` : "",
      later && rows.some(({ changes }) => changes) ? `The value after → is the value ${when(view, later)}.` : "",
      uncertainty ? `${code(uncertainty.attribute)} is unknown, ${because(view, uncertainty.unknown)}.` : "",
    ]
      .filter(Boolean)
      .join(" "),
  ];
}

function uncertaintyAbout(
  scope: Scope,
  element: Element,
  attribute: string,
): { attribute: string; unknown: Unknown } | undefined {
  const values = [scope.number(element, attribute), ...scope.array(element, attribute)];
  const unknown = values.find((value) => value instanceof Unknown);
  return unknown && unknown !== element.unknown ? { attribute, unknown } : undefined;
}

/** One attribute of one element, as a sentence. */
export function attributeState(view: View, element: Element, attribute: string): string {
  const { scope } = view;
  const setting = scope.setting(element, attribute);
  const here = attributeMarkup(scope, element, attribute);
  const uncertainty = uncertaintyAbout(scope, element, attribute)?.unknown ?? element.unknown;
  const isDerived = !element.facts?.attributes.has(attribute);
  const unset = isDerived ? [] : ["the default"];
  const origin = setting ? [formulaOf(setting), originOf(view, element, setting)] : unset;
  const later = whenUsed(scope);
  const then = later?.scope.element(element.key) === element ? attributeMarkup(later.scope, element, attribute) : here;
  const value = `${code(`${element.name}->${attribute}`)} is **${here}**${uncertainty ? `, ${because(view, uncertainty)}` : ""}`;
  return (
    [value, ...origin].filter(Boolean).join(" · ") +
    (later && then !== here ? `  \nIt is **${then}** ${when(view, later)}.` : "")
  );
}
