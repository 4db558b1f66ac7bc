import { columnReference, tableColumns } from "../../../core/catalog";
import { asOf, type Scope, type Table } from "../../../core/model";
import { code, listed, sections, unitText } from "./markup";
import { commentOf, where, type View } from "./view";
import { counted } from "../../../core/numerics";

const MAX_COLUMNS = 16;

/** The one that holds, or else the one that the job makes later. */
export function tableAround({ model, step }: Scope, key: string): Table | undefined {
  const latest = model.tables.getByKey(key);
  return asOf(latest, step) ?? latest;
}

export function tableHover(view: View, key: string): string {
  const table = tableAround(view.scope, key);
  const columns = table?.columns ?? tableColumns(key);
  if (!table && !columns) return "";
  const statement = table?.site.statement;
  const maker = statement?.kind === "command" ? ` by ${code(statement.head.key)}` : "";
  const isLater = table && table.step > view.scope.step;
  return sections(
    [
      `Table ${code(table?.name ?? key)}${table ? `, ${isLater ? "not made until later" : "made"}${maker} ${where(view, table.site)}` : ""}.`,
      table?.type ? "" : commentOf(table?.site),
    ],
    columns ? `${counted(columns.length, "column")}: ${listed(columns, MAX_COLUMNS)}` : "",
  );
}

/** Empty for a column that is the user's own. */
export function columnHover({ scope }: View, owner: string, key: string): string {
  const table = tableAround(scope, owner);
  const isOwn = table?.site.statement.kind === "command" && table.site.statement.head.key === "create";
  const reference = isOwn ? undefined : columnReference(table?.type ?? owner, key);
  if (!reference) return "";
  const unit = unitText(reference) && ` · ${unitText(reference)}`;
  return `**${key}** · column of ${code(owner)}${unit}\n\n${reference.meaning}`;
}
