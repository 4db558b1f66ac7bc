// Errors as a table: what ESAVE and ETABLE write, and what SETERR takes back.
import { tableColumns } from "../../catalog";
import type { CommandRun } from "../entities";
import { expandedNodes, type ExpandedNode } from "../layout/expandedNodes";
import type { Model } from "../model";
import { Scope } from "../scope";
import { numberAt, Rows, type KnownTable, type TableSource } from "../tables/contents";
import { Unknown, type Value } from "../value";
import { ALIGNMENT_ERRORS, errorsOf, FIELD_ERRORS, lastErrorStep, type ErrorChange } from "./errors";

export class ErrorTable implements TableSource {
  constructor(private readonly run: CommandRun) {}

  contentsIn(model: Model): Rows | Unknown | undefined {
    const { use, site } = this.run;
    if (!use) return undefined;
    const scope = new Scope(model, site.step);
    const [errors, selected] = [errorsOf(scope, use), lastErrorStep(scope, use)?.selected ?? []];
    if (errors instanceof Unknown) return errors;
    if (selected instanceof Unknown) return selected;
    const nodes = expandedNodes(use.layout);
    const indexes = scope.commandNumber(this.run, "full") === 1 ? [...nodes.keys()].slice(0, -1) : selected;
    const columns = tableColumns("efield")!;
    const rows = indexes.flatMap((index) => {
      const { key, node } = nodes[index]!;
      if (!node || node.element.facts?.name === "drift") return [];
      const { field, alignment } = errors.get(index) ?? {};
      const cell = (name: string): Value =>
        field?.[FIELD_ERRORS.indexOf(name)] ?? alignment?.[ALIGNMENT_ERRORS.indexOf(name)] ?? 0;
      return [[key, ...columns.slice(1).map(cell)]];
    });
    return new Rows(columns, { texts: ["name"] }, rows);
  }
}

/** Each row goes to the first node of its name, so of several rows with one name only the last counts. */
export function errorsInTable(known: KnownTable, nodes: readonly ExpandedNode[]): Map<number, ErrorChange> | undefined {
  const { table, contents } = known;
  // MAD-X goes by the places of the columns.
  const expected = tableColumns("efield")!;
  if (!table.columns?.every((name, index) => name === expected[index] || index >= expected.length)) return undefined;
  const firsts = new Map(nodes.map(({ key }, index) => [key, index] as const).reverse());
  const changes = new Map<number, ErrorChange>();
  for (let row = 0; row < contents.rowCount; row++) {
    const name = contents.cell("name", row);
    if (typeof name !== "string") return undefined;
    const index = firsts.get(name.replace(/:\d+$/, ""));
    if (index === undefined) continue;
    if (nodes[index]!.node?.element.facts?.name === "rfmultipole") return undefined;
    const read = (column: string): Value => numberAt(known, column, row) ?? 0;
    changes.set(index, { field: FIELD_ERRORS.map(read), alignment: ALIGNMENT_ERRORS.map(read) });
  }
  return changes;
}
