// Values as text that means the same in a script of its own.
import { findCommand } from "../../catalog";
import { Unknown, type CommandRun, type Quantity, type Scope, type Setting, type Value } from "../../model";
import { UserError } from "../../project";

export function numberText(what: string, value: Value): string {
  if (value instanceof Unknown)
    throw new UserError(`Cannot export the lattice: ${what} is not known, because ${value.reason}.`);
  if (!Number.isFinite(value)) throw new UserError(`Cannot export the lattice: ${what} is ${value}.`);
  return String(value);
}

export const quoted = (text: string): string => (text.includes('"') ? `'${text}'` : `"${text}"`);

export function statementOf({ name }: CommandRun, scope: Scope, settings: readonly Setting[]): string {
  const texts = settings.map(({ attribute, value }) => {
    if (typeof value === "string") return `${attribute}=${quoted(value)}`;
    if (findCommand(name)!.attributes.get(attribute)?.type === "logical") return `${attribute}=${value !== 0}`;
    return `${attribute}=${numberText(attribute, scope.resolve(value as Quantity))}`;
  });
  return `${[name, ...texts].join(", ")};`;
}
