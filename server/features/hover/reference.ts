// Hovers for the words that are MAD-X's own.
import {
  allowedValues,
  attributeReference,
  commandReference,
  findCommand,
  functionReference,
  keywordReference,
  mainAttributes,
  type AttributeFacts,
  type AttributeType,
  type Topic,
} from "../../../core/catalog";
import { bullets, code, codeBlock, listed, sections, unitText } from "./markup";
import { formatNumber } from "../../../core/numerics";

const TYPE_NAMES: Record<AttributeType, string> = {
  logical: "logical",
  integer: "integer",
  real: "real",
  string: "string",
  constraint: "constraint",
  integerArray: "integer array",
  realArray: "real array",
  stringArray: "string list",
};
/** MAD-X's way of saying that a number was not given. */
const NOT_GIVEN = 1e20;

export function topicParts({ summary, pitfalls = [], example }: Topic): string[] {
  return [summary, pitfalls.length ? `**Pitfalls**\n\n${bullets(pitfalls)}` : "", example ? codeBlock(example) : ""];
}

/** A command or a built-in class. */
export function commandHover(key: string): string {
  const reference = commandReference(key);
  if (!reference) return "";
  const main = mainAttributes(key);
  const head = findCommand(key)?.kind === "element" || key === "sequence" ? `name: ${key}` : key;
  const more = findCommand(key)!.attributes.size > main.length && main.length > 0;
  const [summary = "", ...rest] = topicParts(reference);
  return sections([codeBlock(`${[head, ...main, ...(more ? ["…"] : [])].join(", ")};`), summary], rest);
}

export function functionHover(key: string): string {
  const reference = functionReference(key);
  if (!reference) return "";
  const signatures = reference.signatures.map((parameters) => `${key}(${parameters.join(", ")})`);
  return sections(codeBlock(signatures.join("\n")), topicParts(reference));
}

export function keywordHover(key: string): string {
  const reference = keywordReference(key);
  return reference ? sections(codeBlock(key), topicParts(reference)) : "";
}

export function unitOf(command: string | undefined, attribute: string): string | undefined {
  return command === undefined ? undefined : attributeReference(command, attribute)?.unit;
}

/** The type, with the unit if there is one. */
export function typeText(command: string, { name, type }: AttributeFacts): string {
  const unit = unitOf(command, name);
  return TYPE_NAMES[type] + (unit ? ` [${unit}]` : "");
}

function defaultText({ default: value }: AttributeFacts): string {
  const text = (item: unknown): string => (typeof item === "number" ? formatNumber(item) : String(item));
  if (value === undefined || value === NOT_GIVEN || (Array.isArray(value) && value.length === 0)) return "no default";
  return `default ${code(Array.isArray(value) ? `{${value.map(text).join(", ")}}` : text(value))}`;
}

export function attributeHover(command: string, key: string, ...inJob: string[]): string {
  const facts = findCommand(command)?.attributes.get(key);
  const reference = attributeReference(command, key);
  if (!facts) return "";
  const unit = reference ? unitText(reference) : "";
  const nature = [TYPE_NAMES[facts.type], unit, defaultText(facts)].filter(Boolean).join(" · ");
  const allowed = allowedValues(command, key);
  const values = reference?.values
    ? bullets(reference.values.map(({ value, meaning }) => (meaning ? `${code(value)}: ${meaning}` : code(value))))
    : allowed && `One of ${listed(allowed, Infinity)}.`;
  return sections([`**${key}** of \`${command}\` · ${nature}`, reference?.meaning ?? "", values ?? ""], inJob);
}

/** One of the words that a string or logical attribute takes. */
export function valueHover(command: string | undefined, attribute: string | undefined, key: string): string {
  const values = command && attribute ? attributeReference(command, attribute)?.values : undefined;
  const meaning = values?.find(({ value }) => value === key)?.meaning;
  if (meaning) return `${code(`${attribute}=${key}`)}: ${meaning}`;
  return /^(?:true|false|selected|#[se])$/.test(key) ? keywordHover(key) : "";
}
