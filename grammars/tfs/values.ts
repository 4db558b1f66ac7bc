// The spellings of types and values in the dialects of TFS.
import type { ColumnType } from "./table";

/** READTABLE skips a table that has no TYPE. The writer gives it this one, and the reader takes it away again. */
export const STAND_IN_TYPE = "UNTYPED";

const FORMAT = /^%[-+]?\d*(?:\.\d+)?(?:h|l|ll)?([a-z?])$/;
const TYPE_LETTERS: [string, ColumnType][] = [
  ["efg", "real"],
  ["diu", "integer"],
  ["b", "boolean"],
  ["z", "complex"],
  ["sn?", "string"],
];

export function typeOfFormat(format: string): ColumnType | undefined {
  const letter = FORMAT.exec(format.toLowerCase())?.[1];
  return letter ? TYPE_LETTERS.find(([letters]) => letters.includes(letter))?.[1] : undefined;
}

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?$/i;
// Fortran leaves the E out of an exponent of three digits.
const BARE_EXPONENT = /^([-+]?\d*\.\d+)([-+]\d{3})$/;
const HEXADECIMAL = /^([-+]?)0x([\da-f]+)(?:\.([\da-f]*))?(?:p([-+]?\d+))?$/i;
const INFINITE = /^[-+]?(?:inf|infinity|1\.#inf0*)$/i;
const MISSING = /^(?:[-+]?(?:nan(?:\(\w*\))?|1\.#(?:qnan|snan|ind)0*)|nil|null|none|)$/i;

/** Undefined if the text is no number. A missing value is NaN. */
export function parseNumber(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text.replace(/d/i, "e"));
  if (MISSING.test(text)) return NaN;
  if (INFINITE.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  const bare = BARE_EXPONENT.exec(text);
  if (bare) return Number(`${bare[1]}e${bare[2]}`);
  const hex = HEXADECIMAL.exec(text);
  if (!hex) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0"] = hex;
  const size = (parseInt(whole + fraction, 16) / 16 ** fraction.length) * 2 ** Number(exponent);
  return sign === "-" ? -size : size;
}

/** 1, 0, NaN for `nil`, or undefined if the text is no boolean. */
export function parseBoolean(text: string): number | undefined {
  if (/^(?:true|1)$/i.test(text)) return 1;
  if (/^(?:false|0)$/i.test(text)) return 0;
  return MISSING.test(text) ? NaN : undefined;
}

export function isComplex(text: string): boolean {
  const bare = text.replace(/^\((.*)\)$/, "$1");
  if (parseNumber(bare) !== undefined) return true;
  if (!/[ij]$/i.test(bare) || bare.length > 200) return false;
  const parts = bare.slice(0, -1).split(/(?<![edp]|^)(?=[-+])/i);
  return parts.length <= 2 && parts.every((part) => parseNumber(part) !== undefined);
}

/** The shortest text that reads back as the same number. */
export function exactText(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0" : "0";
  return Math.abs(value) < 1e-4 ? value.toExponential() : String(value);
}

export function formatBoolean(value: number): string {
  return Number.isNaN(value) ? "nil" : String(value !== 0);
}

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** UTF-8, or Latin-1 where the bytes are not UTF-8. */
export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  const part = bytes.subarray(start, end);
  const text = utf8.decode(part);
  // The sign for a byte that is not UTF-8 may also stand in the file itself.
  const isUtf8 = !text.includes("\ufffd") || new TextEncoder().encode(text).join() === part.join();
  return isUtf8 ? text : Array.from(part, (byte) => String.fromCharCode(byte)).join("");
}

/** For messages, which must stay one short line whatever the file holds. */
export function excerpt(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
