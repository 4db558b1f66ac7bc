// The names in a script: what each one is, and whether it is defined, written or read.
import {
  statementAt,
  visitMembers,
  type Exec,
  type LineDefinition,
  type Located,
  type Statement,
} from "../../../grammars/madx";
import type { Model, Site } from "../../../core/model";
import type { Snapshot } from "../snapshot";
import { Collector, partOf } from "./collector";
import { collectCommand } from "./commands";
import { collectArrow, collectExpression, collectVariableWord } from "./expressions";
import type { Occurrence } from "./occurrence";
import { withMacroParameters } from "./parameters";

export type { Access, Occurrence, OccurrenceKind } from "./occurrence";

/**
 * The names in a statement as it is written, in order, without those in its body.
 * They do not overlap, but for a built name and the parameters that follow it in the list.
 */
export function occurrencesIn(located: Located, model: Model): Occurrence[] {
  const found = collect(located.statement, located.base, model);
  return (located.parents.length ? withMacroParameters(found, located) : found).sort(
    (a, b) => a.start - b.start || b.end - a.end,
  );
}

/** The names in a statement as it was executed. In a macro they are the built names, with spans in its body. */
export function occurrencesOfSite({ statement, base }: Site, model: Model): Occurrence[] {
  return collect(statement, base, model);
}

/** The name that holds the offset, or else ends at it. A parameter goes before the name that it is part of. */
export function occurrenceAt({ file, model }: Snapshot, offset: number): Occurrence | undefined {
  const located = statementAt(file.script, offset);
  const all = located ? occurrencesIn(located, model) : [];
  return all.findLast(({ start, end }) => start <= offset && offset < end) ?? all.findLast(({ end }) => end === offset);
}

/** What a built name or a parameter at an offset became, in the first executions of its statement. */
export function expansionsAt(
  snapshot: Snapshot,
  offset: number,
  limit = 10_000,
): { occurrence: Occurrence; site: Site }[] {
  return snapshot
    .sitesAt(offset)
    .slice(0, limit)
    .flatMap((site) => {
      const occurrence = occurrencesOfSite(site, snapshot.model).find((each) => {
        const { start, end } = snapshot.current({ file: site.file, start: each.start, end: each.end });
        return start <= offset && offset <= end;
      });
      return occurrence ? { occurrence, site } : [];
    });
}

function collect(statement: Statement, base: number, model: Model): Occurrence[] {
  const into = new Collector(model, base);
  switch (statement.kind) {
    case "assignment":
      for (const prefix of statement.prefixes) into.add(prefix, "keyword");
      if (statement.target.kind === "name") into.add(statement.target, "variable", "definition");
      else collectArrow(into, statement.target, "write");
      collectExpression(into, statement.value, statement.deferred ? { isDeferred: true } : undefined);
      break;
    case "command":
      collectCommand(into, statement);
      break;
    case "exec":
      collectExec(into, statement);
      break;
    case "line":
      collectLine(into, statement, base);
      break;
    case "macro":
      into.add(statement.name, "macro", "definition");
      for (const parameter of statement.parameters)
        into.add(parameter, "macroParameter", "definition", { declaredAt: base + parameter.start });
      into.add(statement.keyword, "keyword");
      break;
    case "placeholder":
    case "unreadable":
      break;
    default:
      into.add(statement.keyword, "keyword");
      for (const term of statement.condition?.terms ?? []) collectExpression(into, term);
  }
  return into.found;
}

function collectExec(into: Collector, { keyword, macro, arguments: list }: Exec): void {
  const { macros, labels } = into.model;
  into.add(keyword, "command");
  into.add(macro, !macros.has(macro.key) && labels.has(macro.key) ? "label" : "macro");
  for (const token of list.flatMap(({ tokens }) => tokens)) {
    if (token.key.startsWith("$")) collectVariableWord(into, partOf(token, 1), "read");
    else if (!/^[a-z_]/.test(token.key)) continue;
    else if (token.key.includes("->")) collectVariableWord(into, token, "read", { isArgument: true });
    else into.add(token, into.kindOf(token.key) ?? "value", "read", { isArgument: true });
  }
}

function collectLine(into: Collector, { name, parameters, keyword, members }: LineDefinition, base: number): void {
  into.add(name, "sequence", "definition");
  for (const parameter of parameters)
    into.add(parameter, "lineParameter", "definition", { declaredAt: base + parameter.start });
  into.add(keyword, "keyword");
  visitMembers(members, (member) => {
    const parameter = parameters.find(({ key }) => key === member.name?.key);
    if (parameter) into.add(member.name!, "lineParameter", "read", { declaredAt: base + parameter.start });
    else if (member.name) into.addMember(member.name);
  });
}
