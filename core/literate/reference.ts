// Tables of what a job offers to those who use it.
import {
  dependenciesOf,
  execOf,
  historyOf,
  placeOf,
  Scope,
  type Model,
  type Site,
  type Value,
  type Variable,
} from "../model";
import { inlineCode, joinParts } from "./markdown";
import { statementComment } from "./statementComment";
import { formatNumber } from "../numerics";

interface Entry {
  cells: string[];
  site: Site;
  /** The statements whose comment may describe it, the likeliest first. */
  described?: Site[];
}

function macros(model: Model): Entry[] {
  return [...model.macros.values()].map(({ name, site, definition: { parameters } }) => {
    const signature = parameters.length ? `${name}(${parameters.map(({ text }) => text).join(", ")})` : name;
    return { cells: [inlineCode(signature)], site };
  });
}

/** A knob is set with `=`: to a plain number outside macros, or to anything if a `:=` expression reads it. */
function knob(variable: Variable, driving: Set<string>): Entry[] {
  const sites = historyOf(variable).flatMap(({ origin, site }) => (origin === "assignment" && site ? [site] : []));
  const site = sites.at(-1);
  if (site?.statement.kind !== "assignment" || variable.constant) return [];
  const { value, text, deferred } = site.statement;
  const isNumber = (value.kind === "negation" ? value.operand : value).kind === "number";
  if (!(isNumber && !execOf(site)) && (deferred || !driving.has(variable.key))) return [];
  const later = variable.origin === "command" ? ", then changed by the job" : "";
  return [{ cells: [inlineCode(variable.name), inlineCode(text.trim()) + later], site, described: sites.toReversed() }];
}

function sequences(model: Model): Entry[] {
  const scope = new Scope(model);
  const lengthText = (length: Value): string => (Number.isFinite(length) ? formatNumber(length as number) : "unknown");
  const entry = (name: string, site: Site, length: Value | undefined): Entry => ({
    cells: [inlineCode(name), length === undefined ? "" : lengthText(length)],
    site,
  });
  const explicit = [...model.sequences.values()].filter(({ deleted, key }) => !deleted && !model.lines.has(key));
  return [
    ...explicit.map(({ name, site, length }) => entry(name, site, scope.resolve(length))),
    ...[...model.lines.values()].map(({ name, key, site }) =>
      entry(name, site, model.uses.findLast(({ sequence }) => sequence.key === key)?.layout.length),
    ),
  ];
}

/** `nameOf` gives the name under which the document knows a file. */
export function referenceOf(model: Model, nameOf: (path: string) => string): string {
  const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replace(/\\?\|/g, "\\|")).join(" | ")} |`;
  const rowOf = ({ cells, site, described = [site] }: Entry): string => {
    const place = `${nameOf(site.file.path)}:${site.file.positionAt(placeOf(site).start).line + 1}`;
    const comment = described.map((site) => statementComment(site.file.script, placeOf(site))).find(Boolean) ?? "";
    return row([...cells, inlineCode(place), comment.replace(/\s+/g, " ")]);
  };
  const table = (title: string, columns: string[], entries: Entry[]): string => {
    const heading = [...columns, "Where", "Comment"];
    const rows = [row(heading), row(heading.map(() => "---")), ...entries.map(rowOf)];
    return entries.length ? `## ${title}\n\n${rows.join("\n")}` : "";
  };
  const driving = new Set(dependenciesOf(model).variablesInFormulas());
  const knobs = [...model.variables.values()].flatMap((variable) => knob(variable, driving));
  const tables = joinParts([
    table("Macros", ["Macro"], macros(model)),
    table("Knobs", ["Knob", "Set to"], knobs),
    table("Sequences", ["Sequence or line", "Length [m]"], sequences(model)),
  ]);
  return `# Reference\n\n${tables || "The job defines no macros, knobs or sequences."}`;
}
