import { basename } from "node:path";
import { findPlaceholders, templateValue, type Placeholder, type TemplateValues } from "../../../grammars/madx";
import { UserError } from "../../../core/project";
import { decodeLog } from "../messages";
import { unitsAndRuns } from "./definitionRuns";
import { GAP } from "./inputUnits";
import { asBytes } from "./source";

export interface Filled {
  text: string;
  /** For each line, the line of the template from which it comes. Both count from 0. */
  origins: number[];
}

export type JinjaRenderer = (path: string, text: string, values: Record<string, unknown>) => Filled;

export class MissingValuesError extends UserError {
  constructor(
    path: string,
    readonly names: string[],
  ) {
    super(`${basename(path)} needs a value for ${names.join(", ")}: give it in madx.json, or with --param NAME=VALUE.`);
  }
}

/** The renderer is large, and is loaded only when a file turns out to need it. */
export class JinjaNeeded extends Error {}

// In the strings of these statements a "%" is most likely meant for C or for the shell.
const FORMATS = /\b(?:system|printf?|title|set)\b[^;]*["']/i;

/** Fills the placeholders of a job's files. Text is one character a byte. */
export class Template {
  constructor(
    private readonly values: Record<string, unknown>,
    private readonly renderJinja?: JinjaRenderer,
  ) {}

  /** Undefined if the text is plain MAD-X. */
  fill(path: string, text: string): Filled | undefined {
    const isJinjaFile = /\.(?:j2|jinja2?)$/i.test(path);
    if (!isJinjaFile && !/%[(A-Za-z_]|\{(?:[{%#]|[A-Za-z_]\w*[:}])|\$\{/.test(text)) return undefined;
    if (!isJinjaFile && this.isPythonFormat(text)) return this.fillPythonFormat(path, text);
    const found = this.placeholdersIn(text);
    if (isJinjaFile || found.some(({ style }) => style.startsWith("jinja"))) return this.fillJinja(path, text);
    return found.length ? this.replace(path, text, found) : undefined;
  }

  private fillJinja(path: string, template: string): Filled {
    if (!this.renderJinja) throw new JinjaNeeded();
    const rendered = this.renderJinja(path, decodeLog(template), this.values);
    const text = asBytes(rendered.text);
    const others = this.placeholdersIn(text).filter(({ style }) => !style.startsWith("jinja"));
    return { text: this.replace(path, text, others).text, origins: rendered.origins };
  }

  /** Python's `str.format` needs every brace of MAD-X's own doubled. */
  private isPythonFormat(text: string): boolean {
    const tokens = text.match(/\{\{|\}\}|\{\w+(?::[^{}\s;,]+)?\}|[{}]/g) ?? [];
    const [fields, doubled] = [tokens.some((token) => token.length > 2), tokens.some((token) => token.length === 2)];
    return (
      fields &&
      doubled &&
      !/\{\{ *\w+ *\}\}/.test(text.replace(/\{\{\{|\}\}\}/g, "")) &&
      tokens.every((token) => token.length > 1)
    );
  }

  private fillPythonFormat(path: string, text: string): Filled {
    const found = [...text.matchAll(/\{\{|\}\}|\{(\w+)(?::([^{}]+))?\}/g)].flatMap(
      ({ 0: whole, 1: name, 2: format = "", index }) =>
        name
          ? { start: index, end: index + whole.length, name, format, style: "braces" as const, ambiguous: false }
          : [],
    );
    return this.replace(path, text, found);
  }

  /** Those outside comments that have a value, or cannot be anything but a placeholder. */
  private placeholdersIn(text: string): Placeholder[] {
    const found: Placeholder[] = [];
    for (const unit of unitsAndRuns(text)) {
      if ("end" in unit || !/[%{]/.test(unit.masked)) continue;
      const { start, masked } = unit;
      for (const { 0: piece, index } of masked.matchAll(new RegExp(`[^${GAP}]+`, "g"))) {
        for (const each of findPlaceholders(piece)) {
          const uncertain = each.ambiguous || (each.style === "percent" && FORMATS.test(piece.slice(0, each.start)));
          if (uncertain && !Object.hasOwn(this.values, each.name ?? "")) continue;
          found.push({ ...each, start: start + index + each.start, end: start + index + each.end });
        }
      }
    }
    return found;
  }

  private replace(path: string, text: string, found: Placeholder[]): Filled {
    const valueOf = (each: Placeholder): string | undefined => templateValue(each, this.values as TemplateValues);
    const missing = found.flatMap((each) => (valueOf(each) === undefined ? (each.name ?? []) : []));
    if (missing.length) throw new MissingValuesError(path, [...new Set(missing)]);
    let escapes = this.isPythonFormat(text) ? /\{\{|\}\}/g : /$^/g;
    if (found.some(({ style }) => style === "python")) escapes = /%%/g;
    const filled: Filled = { text: "", origins: [0] };
    let [position, line] = [0, 0];
    for (const each of [...found, undefined]) {
      const literal = text.slice(position, each?.start);
      const value = each ? asBytes(valueOf(each)!) : "";
      for (let count = literal.split("\n").length; count > 1; count--) filled.origins.push(++line);
      for (let count = value.split("\n").length; count > 1; count--) filled.origins.push(line);
      filled.text += literal.replace(escapes, (escape) => escape.slice(1)) + value;
      position = each?.end ?? position;
    }
    return filled;
  }
}
