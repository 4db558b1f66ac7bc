import type { JSX } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import type { Query, TableSummary } from "../../core/tableView";
import type { GridColumn } from "../grid/geometry";
import { Grid, type GridBlock } from "../grid/Grid";
import { IconButton, Notice } from "../shared/controls";
import { useAnswer, useSettled } from "../shared/hooks";
import { Split } from "../shared/Split";
import { ColumnChooser, shownColumns } from "./ColumnChooser";
import { ColumnHover, StatusBar } from "./ColumnFacts";
import { host, type ChangeView, type View } from "./connection";
import { DerivedColumns } from "./DerivedColumns";
import { FilterBar, filterOf } from "./FilterBar";
import { HeadersPanel } from "./HeadersPanel";
import { TableMenus } from "./Menus";
import { PlotPane } from "./PlotPane";
import type { PageContext } from "../../protocol";
import { rowAt, useSelection } from "./useSelection";

export interface PartProps {
  context: PageContext;
  summary: TableSummary;
  view: View;
  change: ChangeView;
}

/** The digits by which the worker has measured the columns. */
const USUAL_DIGITS = 7;
const ROOM_FOR_HEADERS = 800;

/** The query as it is typed, or the last that worked while that one is wrong. */
function useQuery({ view, summary }: PartProps): { query: Query; count: number; error?: string } {
  const texts = useSettled(view.filter, 120);
  const { value, error } = useAnswer(async () => {
    const query = { derived: view.derived, filter: filterOf(texts), sort: view.sort };
    return { query, count: await host.count(query) };
  }, [summary, texts, view.sort]);
  const unfiltered = useMemo(
    () => ({ query: { derived: view.derived, filter: {} }, count: summary.rowCount }),
    [summary],
  );
  return { ...(value ?? unfiltered), error };
}

export function Viewer(props: PartProps): JSX.Element {
  const { context, summary, view, change } = props;
  const { query, count, error } = useQuery(props);
  const selection = useSelection(query, summary);
  const { digits } = context;
  const [isWide] = useState(innerWidth > ROOM_FOR_HEADERS && !context.plotOnly);
  const showGrid = view.showGrid ?? !context.plotOnly;
  const showPlot = !showGrid || (view.showPlot ?? (summary.plots.length > 0 && summary.rowCount > 0));
  const showHeaders =
    view.showHeaders ?? (summary.report !== undefined || (summary.headers.length > 0 && (isWide || !summary.rowCount)));

  // The plot and the header take longer to draw than the first rows, so they only keep their places until then.
  const [hasRows, setHasRows] = useState(false);
  const waitsForRows = showGrid && !hasRows;

  const columns = useMemo(
    () =>
      shownColumns(props).map(({ name, unit, type, characters }): GridColumn => ({
        id: name,
        unit,
        numeric: type !== "string",
        characters: characters + (type === "real" && characters > USUAL_DIGITS ? digits - USUAL_DIGITS : 0),
        pinned: name.toUpperCase() === "NAME",
      })),
    [summary, view.columns, digits, context.hideZeroColumns],
  );
  const getCells = useCallback((block: GridBlock) => host.cells({ ...block, query, digits }), [query, digits]);
  const sortBy = (column: string): void => {
    const same = view.sort?.column === column;
    change({ sort: same && view.sort!.descending ? undefined : { column, descending: same } });
  };
  const goToDefinition = async (position: number): Promise<void> => {
    const row = summary.nameColumn ? await rowAt(query, position) : undefined;
    if (row !== undefined) await host.goToDefinition(await host.nameOf(row));
  };

  const grid = (
    <Grid
      label="Table"
      columns={columns}
      rowCount={count}
      getCells={getCells}
      sort={view.sort}
      onSort={sortBy}
      onFirstRows={() => setHasRows(true)}
      hover={(name) => <ColumnHover summary={summary} query={query} name={name} />}
      position={selection.position}
      reveal={selection.reveal}
      onSelect={selection.selectPosition}
      onActivate={(position) => void goToDefinition(position)}
      onCopy={(block) => void host.copy({ ...block, query, format: "tsv" })}
    />
  );
  return (
    <>
      <div class="toolbar main-toolbar">
        <FilterBar {...props} />
        <div class="tools">
          <ColumnChooser {...props} />
          <DerivedColumns {...props} />
          <TableMenus
            context={context}
            whole={{ query, first: 0, count, columns: columns.map(({ id }) => id) }}
            selected={selection.block}
          />
          <span class="divider" />
          <IconButton
            icon="graph-line"
            label="Plot"
            pressed={showPlot}
            onClick={() => change({ showPlot: !showPlot, showGrid: true })}
          />
          <IconButton
            icon="table"
            label="Grid"
            pressed={showGrid}
            onClick={() => change({ showGrid: !showGrid, showPlot: true })}
          />
          <IconButton
            icon="list-unordered"
            label={summary.report ? "Summary" : "Header"}
            pressed={showHeaders}
            onClick={() => change({ showHeaders: !showHeaders })}
          />
        </div>
      </div>
      {error && <Notice severity="error">{error}</Notice>}
      <div class="body">
        <Split
          upper={showPlot && (waitsForRows ? <div /> : <PlotPane {...props} query={query} selection={selection} />)}
          lower={showGrid && grid}
          share={view.plotShare}
          onShare={(plotShare) => change({ plotShare })}
        />
        {showHeaders && <HeadersPanel summary={summary} sides={context.sides} isWaiting={waitsForRows} />}
      </div>
      <StatusBar
        summary={summary}
        query={query}
        count={count}
        columnCount={columns.length}
        selection={selection}
        partial={context.status.partial}
      />
    </>
  );
}
