import type { Span } from "./ast";

/** Stands in executed text for what is not known: a template's value, or a cell of a table. It is part of a name. */
export const HOLE = "\ue000";

export type TemplateValues = Readonly<Record<string, string | number | boolean>>;

export interface Placeholder extends Span {
  /** Absent for Jinja that is more than a name. */
  name: string | undefined;
  style: "python" | "percent" | "dollar" | "braces" | "jinja" | "jinja-statement" | "jinja-comment";
  /** The printf conversion of `%(name).3f`, or what follows the colon in `{name:.3f}`. */
  format: string;
  /** It may be plain MAD-X, such as `knl={k}` or a printf format. It is a placeholder only if it has a value. */
  ambiguous: boolean;
}

const PLACEHOLDER = new RegExp(
  [
    /%\((?<python>[\w.]+)\)(?<conversion>[-+#0]*\d*(?:\.\d+)?[a-zA-Z])/,
    /\$\{(?<dollar>[\w.]+)\}/,
    /\{\{-?(?<jinja>[^{};]{1,200}?)-?\}\}/,
    /(?<statement>\{%(?!\()[^]{0,500}?%\})/,
    /(?<comment>\{#[^]{0,500}?#\})/,
    /\{(?<braces>[A-Za-z_]\w*)(?::(?<format>[^{}\s;,]{1,12}))?\}/,
    /%(?<percent>[A-Za-z_]\w*)(?<closed>%(?![A-Za-z(]))?/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "g",
);

/** The template placeholders in one line of code. */
export function findPlaceholders(line: string): Placeholder[] {
  const found: Placeholder[] = [];
  let quote = "";
  let scanned = 0;
  for (const match of line.matchAll(PLACEHOLDER)) {
    for (; scanned < match.index; scanned++) {
      const character = line[scanned]!;
      if (quote ? character === quote : character === '"' || character === "'") quote = quote ? "" : character;
    }
    const start = match.index;
    const end = (scanned = start + match[0].length);
    const context = {
      before: line.slice(Math.max(0, start - 40), start),
      after: line.slice(end, end + 40),
      quoted: quote !== "",
    };
    const placeholder = classify(match.groups ?? {}, context);
    if (placeholder)
      found.push({ start, end, format: "", ambiguous: false, name: undefined, style: "jinja", ...placeholder });
  }
  return found;
}

interface Surroundings {
  before: string;
  after: string;
  quoted: boolean;
}

function classify(
  groups: Record<string, string | undefined>,
  { before, after, quoted }: Surroundings,
): Partial<Placeholder> | undefined {
  const { python, conversion, dollar, jinja, statement, comment, braces, format, percent, closed } = groups;
  if (python) return { style: "python", name: python, format: conversion ?? "" };
  // In a string it may be meant for the shell.
  if (dollar) return { style: "dollar", name: dollar, ambiguous: quoted };
  if (jinja) return { style: "jinja", name: /^\s*(\w+)\s*$/.exec(jinja)?.[1] };
  if (statement) return { style: "jinja-statement", ambiguous: quoted };
  if (comment) return { style: "jinja-comment", ambiguous: quoted };
  if (braces) {
    const mayBeArray = /=\s*$/.test(before) && /^\s*($|[,;!a-z]|\/\/)/i.test(after) && !format;
    return { style: "braces", name: braces, format: format ?? "", ambiguous: quoted || mayBeArray };
  }
  if (!percent || (!closed && /(^|[^\w.])beam\w*$/i.test(before) && /^[\w.$]*->/.test(after))) return undefined;
  const insideWord = /[\w.)]$/.test(before);
  const ambiguous = !closed && (quoted ? !/^[A-Z][A-Z\d_]{2,}$/.test(percent) : insideWord && /[a-z]/.test(percent));
  return { style: "percent", name: percent, ambiguous };
}

/** `{name}` is a placeholder wherever a list would make no sense. */
export function mayBeBracedName(text: string): boolean {
  return /^\{[A-Za-z_]\w*\}$/.test(text);
}

export function templateValue(
  { name, format }: Pick<Placeholder, "name" | "format">,
  values: Readonly<Record<string, unknown>>,
): string | undefined {
  if (name === undefined || !Object.hasOwn(values, name)) return undefined;
  const value = values[name];
  const [, digits, conversion] = /(?:\.(\d+))?([a-zA-Z])$/.exec(format) ?? [];
  if (typeof value === "boolean" || String(value).trim() === "" || Number.isNaN(Number(value))) return String(value);
  const precision = Math.min(100, Number(digits ?? 6));
  if (conversion === "d" || conversion === "i") {
    return String(Math.trunc(Number(value))).padStart(Number(/^0(\d\d?)/.exec(format)?.[1] ?? 0), "0");
  }
  if (conversion === "f") return Number(value).toFixed(precision);
  if (conversion === "e") return Number(value).toExponential(precision);
  return conversion === "g" ? String(Number(Number(value).toPrecision(precision || 1))) : String(value);
}
