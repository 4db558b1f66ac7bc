import { picksRows, selectedBySelect, Unknown, type Model, type Site } from "../../core/model";

/** The names of what a SELECT selects, in the order of the sequence. Undefined if that is not known. */
export function namesSelectedAt(model: Model, site: Site): string[] | undefined {
  const isSelect = site.statement.kind === "command" && site.statement.head.key === "select";
  const run = isSelect ? model.commands.find((each) => each.site === site) : undefined;
  if (!run || !picksRows(run)) return undefined;
  const selected = selectedBySelect(model, run);
  if (!selected || selected instanceof Unknown) return undefined;
  return selected.members.map(({ key, element }) => element?.name ?? key);
}
