import { CompletionItemKind as Kind } from "vscode-languageserver-types";
import { builtInTableNames, columnReference, derivedColumns, tableColumns } from "../../../core/catalog";
import { tableAround } from "../hover/tables";
import { addKeywords } from "./builtIns";
import { addElements, addVariables } from "./names";
import { addPlaces } from "./places";
import { firstSentence, spelling, type Request } from "./request";
import type { Call } from "./slot";

/** Of the 256 columns of TWISS, these are what most people want. */
const COMMON_COLUMNS = "name s betx bety alfx alfy mux muy dx dpx x y px py keyword l q1 q2 dq1 dq2".split(" ");

export function addTables(request: Request, rank: number): void {
  const { list, scope, casing } = request;
  for (const key of new Set([...scope.model.tables.keys(), "twiss", "summ", ...builtInTableNames()])) {
    const table = tableAround(scope, key);
    const isMadeLater = table !== undefined && table.step > scope.step;
    list.add(key, rank + (table ? Number(isMadeLater) : 2), () => ({
      label: spelling(request, { name: casing.attribute(key), key }),
      kind: Kind.Interface,
      detail: table ? "table" : "table, not made by this job",
      thing: { kind: "table", key },
    }));
  }
}

function addColumns(request: Request, owner: string, more: readonly string[] = []): void {
  const table = tableAround(request.scope, owner);
  const columns = new Set([...(table?.columns ?? tableColumns(owner) ?? []), ...more]);
  const common = table && !table.type ? [] : COMMON_COLUMNS.filter((key) => columns.has(key));
  for (const key of new Set([...common, ...columns])) {
    request.list.add(key, 0, () => {
      const { meaning = "column", unit } =
        (table && !table.type ? undefined : columnReference(table?.type ?? owner, key)) ?? {};
      return {
        label: spelling(request, { name: request.casing.attribute(key), key }),
        kind: Kind.Field,
        detail: firstSentence(meaning) + (unit ? ` [${unit}]` : ""),
        thing: { kind: "column", key, of: owner },
      };
    });
  }
}

/** For an attribute that names columns. SELECT and CREATE make a column of any variable. */
export function addColumnsOf(request: Request, { facts, given }: Call): void {
  if (facts.name === "create") return addVariables(request, 0, false);
  const isSelect = facts.name.endsWith("select");
  addColumns(request, given.get("table") || given.get("flag") || "twiss", isSelect ? derivedColumns : []);
  if (isSelect) addVariables(request, 4, false);
}

/** The next argument of `table`, `tabindex`, `tabstring` or `exist`. */
export function addLookupArguments(request: Request, callee: string, [table, ...rest]: readonly string[]): void {
  if (callee === "exist") return addVariables(request, 0, true);
  if (table === undefined) return addTables(request, 0);
  const { type, columns = tableColumns(table) } = tableAround(request.scope, table) ?? {};
  if (callee === "tabindex" && rest.length === 2) return addElements(request, 0);
  if (rest.length === 0) {
    addColumns(request, table);
    if (callee !== "table") return;
    addKeywords(request, ["tablelength"], 2, request.casing.attribute);
    // Nearly always a row comes first, where the table has named ones.
    if (columns?.includes("name") && type !== "summ") addPlaces(request, 1);
  } else if (callee === "table" && rest.length === 1 && !columns?.includes(rest[0]!)) addColumns(request, table);
  else addVariables(request, 0, true);
}
