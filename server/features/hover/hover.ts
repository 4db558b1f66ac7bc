import { HOLE, statementAt, type Span, type Statement } from "../../../grammars/madx";
import { counted } from "../../../core/numerics";
import { namesSelectedAt } from "../selections";
import { Scope, textSetting, type Value } from "../../../core/model";
import { expansionsAt, occurrenceAt, type Occurrence } from "../occurrences/occurrences";
import type { Snapshot } from "../snapshot";
import { beamSummary } from "./beam";
import { describe } from "./describe";
import { attributeState } from "./elementAttributes";
import { macroHover } from "./macro";
import { code, listed, sections, valueText } from "./markup";
import { attributeHover, commandHover, unitOf } from "./reference";
import { variableHover } from "./variable";
import type { View } from "./view";

/** So many executions of a macro's statement are asked what a name became. */
const MAX_EXPANSIONS = 200;

export interface Hover extends Span {
  markdown: string;
}

/** What MAD-X knows, at that point of the job, of the name at an offset. */
export function hoverAt(snapshot: Snapshot, offset: number, uriOf: View["uriOf"]): Hover | undefined {
  const occurrence = occurrenceAt(snapshot, offset);
  const statement = statementAt(snapshot.file.script, offset)?.statement;
  if (!occurrence || !statement || occurrence.key.includes(HOLE)) return undefined;
  // In a block that is not entered, the sites are those of the block.
  const sites = snapshot.sitesAt(offset).filter((site) => site.statement.kind === statement.kind);
  const scope =
    sites[0] && statement.kind !== "macro" ? new Scope(snapshot.model, sites[0].step) : snapshot.scopeAt(offset);
  const view: View = { snapshot, scope, sites, uriOf };
  const markdown =
    occurrence.isBuilt || occurrence.kind === "macroParameter"
      ? builtHover(view, occurrence, offset)
      : nameHover(view, occurrence, statement);
  return markdown ? { start: occurrence.start, end: occurrence.end, markdown } : undefined;
}

function nameHover(view: View, occurrence: Occurrence, statement: Statement): string {
  const { kind, key, text, access, owner, facts, attribute } = occurrence;
  if (statement.kind === "exec" && (kind === "command" || (kind === "macro" && !occurrence.isArgument))) {
    const expanded = macroHover(view, statement.macro.key, statement);
    if (expanded) return expanded;
  }
  switch (kind) {
    case "variable": {
      const isTarget =
        statement.kind === "assignment" && statement.target.kind === "name" && statement.target.key === key;
      return variableHover(view, key, text, isTarget && access === "read" && view.sites.length > 0);
    }
    case "attribute":
      return attributeHoverAt(view, occurrence);
    case "lineParameter":
      return statement.kind === "line" ? `Parameter ${code(text)} of the line ${code(statement.name.text)}.` : "";
    case "command":
      if (key === "select") return sections(selectionText(view), commandHover(key));
      if (key === "beam" || key === "resbeam")
        return sections(beamSummary(view, beamNameAt(view, occurrence.end)), commandHover(key));
  }
  return describe(view, { kind, key, of: kind === "column" ? owner : facts?.name, attribute });
}

/** Whose beam is meant: by `beam%name` at this offset, or by the statement's `sequence`. */
function beamNameAt({ snapshot, scope, sites }: View, offset: number): string {
  const { text } = snapshot.file;
  const named = /^%([\w.]+)/.exec(text.slice(offset, offset + 50))?.[1]?.toLowerCase();
  if (named !== undefined || text.startsWith("->", offset)) return named ?? "";
  const run = scope.model.commands.find(({ site }) => site === sites[0]);
  return (run && textSetting(run, "sequence")) ?? "";
}

function attributeHoverAt(view: View, { key, owner = "", facts, start }: Occurrence): string {
  const { scope, snapshot } = view;
  const element = scope.element(owner) ?? scope.block(owner);
  const command = (element?.facts ?? facts)?.name ?? "";
  const before = snapshot.file.text.slice(Math.max(0, start - 60), start);
  const isArrow = before.endsWith("->");
  if (element?.site && (element.facts?.attributes.has(key) || isArrow) && (isArrow || !/^(?:at|from)$/.test(key))) {
    const state = attributeState(view, element, key);
    return attributeHover(command, key, state) || state;
  }
  const run = scope.model.commands.find(({ site }) => site === view.sites[0]);
  const given = run?.name === command && !isArrow ? run.settings.get(key) : undefined;
  const isNumeric = /^(?:real|integer)$/.test(facts?.attributes.get(key)?.type ?? "");
  let value: Value | undefined;
  if (isNumeric && command === "beam" && isArrow)
    value = scope.beamValue(scope.beam(/%([\w.]+)->$/.exec(before)?.[1]?.toLowerCase()), key);
  else if (isNumeric && given && given.argument?.value?.kind !== "number") value = scope.commandNumber(run!, key);
  return attributeHover(
    command,
    key,
    value === undefined ? "" : `Here it is **${valueText(value, unitOf(command, key))}**.`,
  );
}

/** A macro's parameter, or a name that holds one: what the EXECs make of it, and the first of those. */
function builtHover(view: View, occurrence: Occurrence, offset: number): string {
  const built = expansionsAt(view.snapshot, offset, MAX_EXPANSIONS).filter(
    ({ site }) => site.statement.kind !== "macro",
  );
  const names = [...new Set(built.map((each) => each.occurrence.text))];
  const thing = occurrence.isBuilt
    ? `${code(occurrence.text)} contains a parameter`
    : `${code(occurrence.text)} is a parameter`;
  const becomes = names.length
    ? ` In this job the name becomes ${listed(names)}${built.length === MAX_EXPANSIONS ? `, in the first ${MAX_EXPANSIONS} runs` : ""}.`
    : "";
  const [first] = built;
  const scope = first && new Scope(view.scope.model, first.site.step);
  return sections(
    `${thing} of the macro, which EXEC replaces as text.${becomes}`,
    scope && !first.occurrence.key.includes(HOLE)
      ? nameHover({ ...view, scope, sites: [first.site] }, first.occurrence, first.site.statement)
      : "",
  );
}

function selectionText({ scope, sites: [site] }: View): string {
  const names = site && namesSelectedAt(scope.model, site);
  if (!names) return "";
  return names.length
    ? `Selects ${counted(names.length, "element")}: ${listed([...new Set(names)])}.`
    : "Selects no element.";
}
