// The first step of reading a script, for checks and for runs alike: a template becomes plain MAD-X.
import {
  commentsOf,
  findPlaceholders,
  parseScript,
  PieceMap,
  templateValue,
  textOf,
  type Piece,
  type Placeholder,
  type Script,
} from "../../../grammars/madx";
import { describeError } from "../userError";
import { JinjaRenderer, UNFILLED, type TemplateReader } from "./jinja";

export interface FilledTemplate {
  text: string;
  /** Leads from offsets in `text` to those in the template. */
  map: PieceMap;
  /** The names that have no value. `text` holds a placeholder for each use. */
  missing: string[];
  /** Set if there is no telling which statements the template gives: why. */
  failure?: string;
}

type Values = Readonly<Record<string, unknown>>;
interface Replacement extends Pick<Placeholder, "start" | "end" | "name"> {
  text: string | undefined;
}

const LINE_WITH_PLACEHOLDER = /(?:%[(A-Za-z_]|\{(?:[{%#]|[A-Za-z_]\w*[:}])|\$\{).*/g;
const FORMAT_TOKEN = /\{\{|\}\}|\{(\w+)(?::([^{}\s;,]+))?\}|[{}]/g;
// In the strings of these statements a "%" is most likely meant for C or for the shell.
const TAKES_FORMAT = /\b(?:system|printf?|title|set)\b[^;]*["']/i;

/** Undefined for plain MAD-X. It never executes code of the template, so it is safe on any file. */
export function fillTemplate(
  path: string,
  script: Script,
  values: Values,
  readTemplate: TemplateReader = () => undefined,
): FilledTemplate | undefined {
  const { text } = script;
  const isJinjaFile = /\.(?:j2|jinja2?)$/i.test(path);
  if (!isJinjaFile && isPythonFormat(text)) return replace(text, formatFieldsIn(text, values));
  const found = placeholdersIn(script, values);
  if (isJinjaFile || found.some(isJinja)) return fillJinja(text, values, readTemplate);
  return found.length ? replacePlaceholders(text, found, values) : undefined;
}

const isJinja = ({ style }: Placeholder): boolean => style.startsWith("jinja");

function fillJinja(template: string, values: Values, readTemplate: TemplateReader): FilledTemplate {
  const renderer = new JinjaRenderer(template, readTemplate);
  let pieces: Piece[];
  try {
    pieces = renderer.render(values).filter(({ text }) => text);
  } catch (error) {
    const failure = describeError(error).replace(/\s+/g, " ").trim();
    return { ...replace(template, []), missing: [...renderer.missing], failure };
  }
  const rendered = { text: textOf(pieces), map: new PieceMap(pieces) };
  // Placeholders of other styles may stand beside Jinja's.
  const others = placeholdersIn(parseScript(rendered.text), values).filter(
    (each) => !isJinja(each) && !rendered.text.startsWith(UNFILLED, each.start),
  );
  const filled = replacePlaceholders(rendered.text, others, values, rendered.map);
  const failure = renderer.isIncomplete ? "a loop or a condition needs a value that is missing" : undefined;
  return { ...filled, missing: [...new Set([...renderer.missing, ...filled.missing])], failure };
}

/** Python's `str.format` needs every brace of MAD-X's own doubled. */
function isPythonFormat(text: string): boolean {
  if (!text.includes("{{")) return false;
  const tokens = text.match(FORMAT_TOKEN) ?? [];
  const hasJinjaName = /\{\{ *\w+ *\}\}/.test(text.replace(/\{\{\{|\}\}\}/g, ""));
  return tokens.some(({ length }) => length > 2) && tokens.every(({ length }) => length > 1) && !hasJinjaName;
}

function formatFieldsIn(text: string, values: Values): Replacement[] {
  return Array.from(text.matchAll(FORMAT_TOKEN), ({ 0: whole, 1: name, 2: format = "", index: start }) => ({
    start,
    end: start + whole.length,
    name,
    text: name ? templateValue({ name, format }, values) : whole[0],
  }));
}

/** Those outside comments that have a value, or cannot be anything but a placeholder. */
function placeholdersIn(script: Script, values: Values): Placeholder[] {
  const found: Placeholder[] = [];
  for (const { 0: rest, index } of script.text.matchAll(LINE_WITH_PLACEHOLDER)) {
    const lineStart = script.text.lastIndexOf("\n", index) + 1;
    let line = script.text.slice(lineStart, index + rest.length);
    for (const comment of commentsOf(script, index, index)) {
      const [from, to] = [Math.max(0, comment.start - lineStart), Math.min(line.length, comment.end - lineStart)];
      if (from < to) line = line.slice(0, from) + " ".repeat(to - from) + line.slice(to);
    }
    for (const each of findPlaceholders(line)) {
      const mayBeMadx = each.ambiguous || (each.style === "percent" && TAKES_FORMAT.test(line.slice(0, each.start)));
      if (mayBeMadx && !Object.hasOwn(values, each.name ?? "")) continue;
      found.push({ ...each, start: lineStart + each.start, end: lineStart + each.end });
    }
  }
  return found;
}

function replacePlaceholders(text: string, found: Placeholder[], values: Values, map?: PieceMap): FilledTemplate {
  // A template for Python's `%` operator doubles the percent signs that are meant for MAD-X.
  const doubled = found.some(({ style }) => style === "python") ? [...text.matchAll(/%%/g)] : [];
  const replacements: Replacement[] = [
    ...found.map((each) => ({ ...each, text: templateValue(each, values) })),
    ...doubled.map(({ index }) => ({ start: index, end: index + 2, name: undefined, text: "%" })),
  ];
  return replace(
    text,
    replacements.sort((a, b) => a.start - b.start),
    map,
  );
}

/** `map` leads from `text` to the template, if these differ. */
function replace(
  text: string,
  replacements: Replacement[],
  map = new PieceMap([{ start: 0, end: text.length, text, startsLine: false }]),
): FilledTemplate {
  const parts: Piece[][] = [];
  let position = 0;
  for (const { start, end, text: value = UNFILLED } of replacements) {
    if (start < position) continue;
    parts.push(map.slice(position, start), [
      { start: map.start(start), end: map.end(end), text: value, startsLine: false },
    ]);
    position = end;
  }
  const pieces = [...parts, map.slice(position, text.length)].flat().filter((piece) => piece.text);
  const missing = replacements.flatMap(({ name, text: value }) => (value === undefined && name ? name : []));
  const whole = { start: 0, end: 0, text: "", startsLine: false };
  return { text: textOf(pieces), map: new PieceMap(pieces.length ? pieces : [whole]), missing: [...new Set(missing)] };
}
