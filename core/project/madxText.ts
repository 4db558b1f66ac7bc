// Values that go into the statements that we send. Each stays one name, number or string, whatever it holds.
import { UserError } from "./userError";

const NAME = /^[a-z][\w.$#\u0080-\uffff]*$/i;

export function isName(text: string): boolean {
  return NAME.test(text);
}

export function madxName(text: string): string {
  if (!isName(text)) throw new UserError(`${JSON.stringify(text)} is not a MAD-X name.`);
  return text;
}

/** Exact, and in brackets if negative, since MAD-X misreads a sign after an operator. */
export function madxNumber(value: number): string {
  if (!Number.isFinite(value)) throw new UserError(`MAD-X cannot read the number ${value}.`);
  return value < 0 ? `(${value})` : String(value);
}

/** MAD-X has no escapes, reads "@" as a blank, and counts braces even in strings. */
export function madxString(text: string): string {
  const quote = text.includes('"') ? "'" : '"';
  if (text.includes(quote) || /[@{}\r\n]/.test(text)) {
    throw new UserError(`MAD-X cannot read ${JSON.stringify(text)} as a string.`);
  }
  return quote + text + quote;
}
