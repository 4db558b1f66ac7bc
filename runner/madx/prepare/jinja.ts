import { dirname } from "node:path";
import nunjucks from "nunjucks";
import { describeError, UserError } from "../../../core/project";
import { MissingValuesError, type JinjaRenderer } from "./template";

// Each line of plain text takes its number through the rendering, so that messages can be placed in the template.
const TAG_OR_LINE_START = /\{%[^]*?%\}|\{\{[^]*?\}\}|\{#[^]*?#\}|\n|(?<=^[ \t]*)(?=[^\s{])/gm;
const LINE_NUMBER = /\ue001(\d+)\ue001/g;

nunjucks.installJinjaCompat();

export const renderJinja: JinjaRenderer = (path, text, values) => {
  const environment = new nunjucks.Environment(new nunjucks.FileSystemLoader(dirname(path)), { autoescape: false });
  const unknown = watchGlobals(environment);
  let rendered = "";
  let failure: unknown;
  try {
    rendered = environment.renderString(numberLines(text), withNumbers(values));
  } catch (error) {
    failure = error;
  }
  const missing = [...unknown].filter((name) => !mayBeMissing(name, text));
  if (missing.length) throw new MissingValuesError(path, missing);
  if (failure) {
    const cause = describeError(failure).replace("(unknown path)", "").replace(/\s+/g, " ").trim();
    throw new UserError(`Cannot fill the template ${path}: ${cause}`, { cause: failure });
  }
  let origin = 0;
  const origins = rendered.split("\n").map((line) => (origin = Number(line.split("\ue001")[1] ?? origin)));
  return { text: rendered.replace(LINE_NUMBER, ""), origins };
};

function numberLines(text: string): string {
  let line = 0;
  return text.replace(TAG_OR_LINE_START, (match, offset: number) => {
    const startsLine = /(?:^|\n)[ \t]*$/.test(text.slice(Math.max(0, offset - 200), offset));
    const number = match === "" || (startsLine && /^\{\{(?!-)/.test(match)) ? `\ue001${line}\ue001` : "";
    line += match.split("\n").length - 1;
    return number + match;
  });
}

/** A name that is no value is looked up among the globals: the one place where its absence shows. */
function watchGlobals(environment: nunjucks.Environment): Set<string> {
  const unknown = new Set<string>();
  const holder = environment as unknown as { globals: object };
  holder.globals = new Proxy(holder.globals, {
    has: () => true,
    get(known, name): unknown {
      if (!(name in known) && !["True", "False", "None"].includes(String(name))) unknown.add(String(name));
      return Reflect.get(known, name);
    },
  });
  return unknown;
}

function mayBeMissing(name: string, text: string): boolean {
  return new RegExp(`\\b${name}\\s*(?:is\\s+(?:not\\s+)?(?:un)?defined|\\|\\s*(?:default|d)\\b)`).test(text);
}

/** Values from the command line are strings, but a template wants to count and compute with them. */
function withNumbers(values: Record<string, unknown>): Record<string, unknown> {
  const convert = (value: unknown): unknown =>
    typeof value === "string" && /^-?(?:0|[1-9]\d*)(?:\.\d*)?(?:e[-+]?\d+)?$/i.test(value) ? Number(value) : value;
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, convert(value)]));
}
