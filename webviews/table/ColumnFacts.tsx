import type { JSX } from "preact";
import type { ColumnStatistics, Extreme, Query, TableSummary } from "../../core/tableView";
import { Link } from "../shared/controls";
import { useAnswer } from "../shared/hooks";
import { host } from "./connection";
import type { Selection } from "./useSelection";
import { counted } from "../../core/numerics";

function useStatistics(query: Query, column: string | undefined): ColumnStatistics | undefined {
  const { value, error } = useAnswer(
    async () => ({ column, found: column ? await host.statistics({ query, column }) : undefined }),
    [query, column],
  );
  return !error && value?.column === column ? value?.found : undefined;
}

export function ColumnHover({
  summary,
  query,
  name,
}: {
  summary: TableSummary;
  query: Query;
  name: string;
}): JSX.Element {
  const { meaning, unit } = summary.columns.find((column) => column.name === name) ?? {};
  const statistics = useStatistics(query, name);
  const extreme = (label: string, { text, name: element }: Extreme): JSX.Element[] => [
    <dt class="faint">{label}</dt>,
    <dd>
      {text} <span class="faint">at</span> {element}
    </dd>,
  ];
  return (
    <>
      <strong>{name}</strong> {unit && <span class="faint">[{unit}]</span>}
      {meaning && <div>{meaning}</div>}
      {statistics && <hr />}
      {statistics && (
        <dl class="facts">
          {extreme("Minimum", statistics.min)}
          {extreme("Maximum", statistics.max)}
          <dt class="faint">Mean</dt>
          <dd>{statistics.mean}</dd>
          <dt class="faint">rms</dt>
          <dd>{statistics.rms}</dd>
        </dl>
      )}
    </>
  );
}

interface StatusProps {
  summary: TableSummary;
  query: Query;
  count: number;
  columnCount: number;
  selection: Selection;
  partial?: boolean;
}

export function StatusBar({ summary, query, count, columnCount, selection, partial }: StatusProps): JSX.Element {
  const statistics = useStatistics(query, partial ? undefined : selection.column);
  const outOf = (shown: number, all: number, noun: string): string =>
    (shown === all ? "" : `${shown.toLocaleString("en")} of `) + counted(all, noun);
  const extreme = (label: string, { text, row, name }: Extreme): JSX.Element => (
    <span>
      {label} {text} at <Link onClick={() => selection.selectRow(row)}>{name}</Link>
    </span>
  );
  return (
    <footer class="status">
      <span class="row-count">{(partial ? "The first " : "") + outOf(count, summary.rowCount, "row")}</span>
      <span>{outOf(columnCount, summary.columns.length, "column")}</span>
      <span class="spacer" />
      {statistics && [
        <strong>{selection.column}</strong>,
        extreme("min", statistics.min),
        extreme("max", statistics.max),
        <span>rms {statistics.rms}</span>,
      ]}
    </footer>
  );
}
