// The lines above the rows: `@` headers, `*` column names and `$` column types.
import type { Header } from "./table";
import { excerpt, isComplex, parseBoolean, parseNumber, typeOfFormat } from "./values";

const unquote = (text: string): string =>
  text.length > 1 && /^["']/.test(text) && text.endsWith(text[0]!) ? text.slice(1, -1) : text;

/** The words after the line's mark. */
export function wordsOf(line: string): string[] {
  return (line.slice(1).match(/"[^"]{0,999}"(?=\s|$)|'[^']{0,999}'(?=\s|$)|\S+/g) ?? []).map(unquote);
}

/** A repeated name gets a number: X, X_2. */
export function uniqueNames(names: string[]): string[] {
  const given = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && given.has(`${name}_${count}`)) count++;
    counts.set(name, count);
    return count > 1 ? `${name}_${count}` : name;
  });
}

/** A value that does not fit its type is kept as text, with a complaint. */
export function parseHeader(line: string): { header?: Header; complaint?: string } {
  const format = [...line.matchAll(/(?<=\s)%\S+/g)].find((match) => typeOfFormat(match[0]));
  const name = format && unquote(line.slice(1, format.index).trim());
  if (!name) return { complaint: "it is a header with no name, or no type such as %le or %s" };
  const type = typeOfFormat(format[0])!;
  const written = line.slice(format.index + format[0].length).trim();
  const text = unquote(written);
  if (written === "nil") return { header: { name, type: "string", value: null } };
  if (type === "string" || (type === "complex" && isComplex(text))) return { header: { name, type, value: text } };
  const value = type === "boolean" ? parseBoolean(text) : parseNumber(text);
  if (value === undefined || text === "") {
    const complaint = `header ${excerpt(name)} has the type ${format[0]}, but its value is ${excerpt(text)}`;
    return { header: { name, type: "string", value: text }, complaint };
  }
  if (type === "boolean") return { header: { name, type, value: value === 1 } };
  return { header: { name, type: Number.isInteger(value) ? type : "real", value } };
}

const HEADER_START = /^@[^\n]{1,200}?\s%-?\d*(?:\.\d+)?[hl]{0,2}[a-z?](?:\s|$)/i;

/** Whether a file that begins with this text is a TFS table. The first few kilobytes are enough. */
export function startsLikeTable(text: string): boolean {
  const lines = text
    .slice(0, 65536)
    .split(/[\r\n]+/, 200)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith("#"));
  const [first = "", second = ""] = lines;
  if (first.startsWith("@")) return lines.some((line) => HEADER_START.test(line));
  return first.startsWith("*") && /^\$\s*%/.test(second);
}
