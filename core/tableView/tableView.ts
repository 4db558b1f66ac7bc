import { cellText, findColumn, headerValueText, isText, selectRows, type Column, type Table } from "../../grammars/tfs";
import { headerReference } from "../catalog";
import { describeError, UserError } from "../project";
import {
  describeColumn,
  filterRows,
  isBlank,
  keywordColumn,
  limitsOfS,
  nameColumn,
  readyColumns,
  requireColumn,
  sortRows,
  statisticsOf,
  withDerived,
  type DerivedColumn,
  type ReportSection,
} from "../tables";
import { buildFigure, choiceOfPlot, firstChoice, presetsOf, specOfChoice, type NamedPlot } from "../plots";
import type { Block, ColumnSummary, Extreme, Query, TableQueries } from "./api";
import { formatNumber } from "../numerics";

/** A page needs no more of a cell or a header than a person would read. */
const MAX_SHOWN_CHARACTERS = 2000;
const MAX_KEYWORDS = 200;
const SAMPLE_ROWS = 60;

const shortened = (text: string): string =>
  text.length > MAX_SHOWN_CHARACTERS ? `${text.slice(0, MAX_SHOWN_CHARACTERS)}…` : text;

function shownText(column: Column, row: number, digits?: number): string {
  return column.type === "real" ? formatNumber(column.values[row]!, digits) : shortened(cellText(column, row));
}

/** Computes again only when the key changes. */
function lastResult<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  let last: { json: string; result: Result } | undefined;
  return (key) => {
    const json = JSON.stringify(key);
    if (last?.json !== json) last = { json, result: compute(key) };
    return last.result;
  };
}

function summarize(table: Table, column: Column): ColumnSummary {
  const blank = isBlank(column);
  const step = Math.ceil(table.rowCount / (isText(column) ? 100 * SAMPLE_ROWS : SAMPLE_ROWS));
  let characters = 1;
  for (let row = table.rowCount - 1; row >= 0 && !blank; row -= step)
    characters = Math.max(characters, shownText(column, row).length);
  return { name: column.name, type: column.type, ...describeColumn(table, column), blank, characters };
}

export interface TableView extends TableQueries {
  /** The chosen rows and columns as a table. */
  extract(block: Block): Table;
}

/** Answers a page's questions about one table. Each carries its query, so the page alone has the state. */
export function viewOf(base: Table, extras: { plots?: NamedPlot[]; report?: ReportSection[] } = {}): TableView {
  const extended = lastResult((derived: DerivedColumn[]) => {
    const errors: [string, string][] = [];
    const table = derived.reduce((soFar, column) => {
      try {
        return withDerived(soFar, column);
      } catch (error) {
        errors.push([column.name, describeError(error)]);
        return soFar;
      }
    }, base);
    return { table, errors };
  });
  const tableOf = ({ derived }: Query): Table => extended(derived).table;
  const filtered = lastResult((query: Query) => filterRows(tableOf(query), query.filter));
  const inTableOrder = ({ derived, filter }: Query): Uint32Array => filtered({ derived, filter });
  const shown = lastResult((query: Query) => {
    const column = query.sort && findColumn(tableOf(query), query.sort.column);
    return column ? sortRows(inTableOrder(query), column, query.sort!.descending) : inTableOrder(query);
  });
  let presets: NamedPlot[] | undefined;
  const plots = (): NamedPlot[] => (presets ??= [...(extras.plots ?? []), ...presetsOf(base)]);
  const names = nameColumn(base);
  const nameOf = (row: number): string => shortened(names?.values[row] ?? `Row ${row + 1}`);
  const parts = ({ query, columns, first, count }: Block): [Column[], Uint32Array] => [
    columns.map((name) => requireColumn(tableOf(query), name)),
    shown(query).subarray(first, first + count),
  ];

  return {
    nameOf,
    summary(derived) {
      const { table, errors } = extended(derived);
      return {
        headers: base.headers.map((header) => ({
          ...headerReference(header.name),
          name: shortened(header.name),
          text: shortened(headerValueText(header)),
        })),
        report: extras.report,
        columns: table.columns.map((column) => summarize(table, column)),
        nameColumn: names?.name,
        keywords: [...new Set(keywordColumn(base)?.values)].slice(0, MAX_KEYWORDS).sort(),
        rowCount: base.rowCount,
        plots: plots().map((plot) => ({ id: plot.id, label: plot.label, choice: choiceOfPlot(base, plot) })),
        firstChoice: firstChoice(base),
        readyColumns: readyColumns(base),
        derivedErrors: errors,
      };
    },
    count: (query) => shown(query).length,
    cells(block) {
      const [columns, rows] = parts(block);
      return {
        rows: [...rows],
        cells: Array.from(rows, (row) => columns.map((column) => shownText(column, row, block.digits))),
      };
    },
    positionOf: ({ query, row }) => shown(query).indexOf(row),
    statistics({ query, column: name }) {
      const column = requireColumn(tableOf(query), name);
      const found = isText(column) ? undefined : statisticsOf(column.values, inTableOrder(query));
      const extreme = (row: number): Extreme => ({ text: shownText(column, row), row, name: nameOf(row) });
      return (
        found && {
          min: extreme(found.minRow),
          max: extreme(found.maxRow),
          mean: formatNumber(found.mean, 7),
          rms: formatNumber(found.rms, 7),
        }
      );
    },
    figure({ query, plot, zooms, axes }) {
      const table = tableOf(query);
      const spec = typeof plot === "string" ? plots().find(({ id }) => id === plot)?.spec : specOfChoice(table, plot);
      const [from, to] = limitsOfS(table, query.filter);
      if (spec)
        return buildFigure(table, inTableOrder(query), spec, {
          zooms,
          axes,
          wrapped: from > to ? [from, to] : undefined,
        });
      const others = plots().map(({ id }) => id);
      throw new UserError(
        `This table has no plot called ${plot as string}${others.length ? `; it has ${others.join(", ")}` : ""}.`,
      );
    },
    extract(block) {
      const [columns, rows] = parts(block);
      return selectRows({ ...base, columns }, rows);
    },
  };
}
