// Look-up in the reference. Names are in lower case, and all prose is Markdown.
import { suggestedValues } from "./allowedValues";
import { findCommand } from "./catalog";
import { commandEntries } from "./reference/commands";
import { constantTopics, type ConstantTopic } from "./reference/constants";
import { elementEntries } from "./reference/elements";
import { sharedAttributes } from "./reference/elements/sharedAttributes";
import { functionTopics, type FunctionTopic } from "./reference/functions";
import { keywordTopics } from "./reference/keywords";
import { details, type Entry, type Topic } from "./reference/notes";
import { own, quantity, type Quantity } from "./reference/quantity";

export { columnReference, headerReference } from "./columnReference";
export type { Quantity, Topic };

export type CommandReference = Omit<Entry, "attributes" | "main">;

/** `main` for what most uses need, `ptc` if only PTC reads it, `none` if nothing does. Completion ranks by it. */
export type Relevance = "main" | "other" | "ptc" | "none";

export interface AttributeReference extends Quantity {
  /** The words or codes that it takes. Only `allowedValues` says whether others are faults. */
  values?: { value: string; meaning: string }[];
  relevance: Relevance;
  /** False if the command or class merely accepts it. */
  meaningful: boolean;
  /** The manual leaves it out; `meaning` says so too. */
  undocumented: boolean;
}

const entryOf = (name: string): Entry | undefined => own(commandEntries, name) ?? own(elementEntries, name);

/** For a command or a built-in element class. */
export function commandReference(name: string): CommandReference | undefined {
  const entry = entryOf(name);
  if (!entry) return undefined;
  const { summary, pitfalls, example, inert } = entry;
  return { summary, pitfalls, example, inert };
}

/** The attributes that most uses need, in the order in which people write them. */
export function mainAttributes(command: string): string[] {
  return entryOf(command)?.main?.split(" ") ?? [];
}

export function attributeReference(command: string, attribute: string): AttributeReference | undefined {
  const facts = findCommand(command);
  if (!facts?.attributes.has(attribute)) return undefined;
  const shared = facts.kind === "element" ? own(sharedAttributes, attribute) : undefined;
  const note = own(entryOf(command)?.attributes ?? {}, attribute) ?? shared;
  if (note === undefined) return undefined;
  const { values, use, undocumented = false } = details(note);
  const order = suggestedValues(command, attribute) ?? Object.keys(values ?? {}).sort((a, b) => Number(a) - Number(b));
  return {
    ...quantity(note),
    ...(values && { values: order.map((value) => ({ value, meaning: values[value] ?? "" })) }),
    relevance: mainAttributes(command).includes(attribute) ? "main" : (use ?? "other"),
    meaningful: use !== "none",
    undocumented,
  };
}

export function functionReference(name: string): FunctionTopic | undefined {
  return own(functionTopics, name);
}

/** Also for the variables that MAD-X sets by itself, such as `tar`. */
export function constantReference(name: string): ConstantTopic | undefined {
  return own(constantTopics, name);
}

export function keywordReference(name: string): Topic | undefined {
  return own(keywordTopics, name);
}

export function keywordNames(): string[] {
  return Object.keys(keywordTopics);
}
