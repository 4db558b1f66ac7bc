import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { useAnswer, useSize } from "../shared/hooks";
import { px } from "../shared/pixels";
import {
  cellAfterKey,
  gutterWidth,
  HEADER_HEIGHT,
  placeColumns,
  ROW_HEIGHT,
  type Cell,
  type GridColumn,
} from "./geometry";
import { cellClass, GridHeader, type HeaderProps } from "./GridHeader";
import "./grid.css";
import { useScroll } from "./useScroll";

/** Some rows of some columns. A position counts the rows as they are shown. */
export interface GridBlock {
  first: number;
  count: number;
  columns: string[];
}

export interface GridCells {
  /** The owner's number for each row, from 0; the gutter shows it from 1. */
  rows: number[];
  cells: string[][];
  /** A class for each row; `flagged` tints it and `faint` dims it. */
  classes?: string[];
}

export interface GridProps extends HeaderProps {
  label: string;
  columns: GridColumn[];
  rowCount: number;
  /** Asked for the cells in view, and again whenever the function itself changes. */
  getCells: (block: GridBlock) => GridCells | Promise<GridCells>;
  /** Of the row that has the focus. */
  position?: number;
  /** Each new object scrolls its row into view. */
  reveal?: { position: number };
  onSelect?: (position: number, column: string, selection: GridBlock) => void;
  /** Enter, F12 or a double click. */
  onActivate?: (position: number) => void;
  onCopy?: (selection: GridBlock) => void;
  /** Called once they are on screen. */
  onFirstRows?: () => void;
}

/** Rows are fetched in steps of this many, with one step to spare on each side. */
const FETCH_STEP = 25;
const SPARE_WIDTH = 300;

/** A table of any size, which holds only the cells in view. */
export function Grid(props: GridProps): JSX.Element {
  const { rowCount, getCells, position, reveal, onSelect, onActivate, onCopy } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(scroller);
  const scroll = useScroll(scroller, HEADER_HEIGHT + rowCount * ROW_HEIGHT, height);
  const [resized, setResized] = useState(new Map<string, number>());
  // By id, so that the selection stays on its columns when others come and go.
  const [own, setOwn] = useState<Record<"anchor" | "focus", { position: number; id: string }>>();
  const gutter = gutterWidth(rowCount);
  const columns = useMemo(() => placeColumns(props.columns, gutter, resized), [props.columns, gutter, resized]);
  const last = { position: rowCount - 1, column: columns.length - 1 };
  const cellAt = (at: number, id?: string): Cell => ({
    position: at,
    column: columns.find((one) => one.id === id)?.index ?? 0,
  });
  const focus = position === undefined ? undefined : cellAt(position, own?.focus.id);
  const anchor = own && own.focus.position === position ? cellAt(own.anchor.position, own.anchor.id) : focus;
  const bodyHeight = height - HEADER_HEIGHT;

  const firstShown = Math.floor(scroll.top / ROW_HEIGHT);
  const shownCount = Math.max(0, Math.min(rowCount - firstShown, Math.ceil(bodyHeight / ROW_HEIGHT) + 1));
  const inView = columns.filter(
    (one) =>
      one.pinned || (one.left + one.width > scroll.left - SPARE_WIDTH && one.left < scroll.left + width + SPARE_WIDTH),
  );
  const block = {
    first: Math.max(0, (Math.floor(firstShown / FETCH_STEP) - 1) * FETCH_STEP),
    count: (Math.ceil(height / ROW_HEIGHT / FETCH_STEP) + 3) * FETCH_STEP,
    columns: inView.map(({ id }) => id),
  };
  const fetched = useAnswer(
    async () => (height ? { ...block, ...(await getCells(block)) } : undefined),
    [getCells, JSON.stringify(block)],
  ).value;

  useEffect(() => {
    if (!fetched) return;
    // For benchmarks and profiles.
    performance.mark("first-rows");
    props.onFirstRows?.();
  }, [!fetched]);

  const between = (from: Cell, to: Cell): GridBlock => ({
    first: Math.min(from.position, to.position),
    count: Math.abs(from.position - to.position) + 1,
    columns: columns.slice(Math.min(from.column, to.column), Math.max(from.column, to.column) + 1).map(({ id }) => id),
  });
  const selection = anchor && focus && between(anchor, focus);
  const select = (to: Cell, from: Cell = to): void => {
    if (!columns.length) return;
    setOwn({ anchor: { ...from, id: columns[from.column]!.id }, focus: { ...to, id: columns[to.column]!.id } });
    onSelect?.(to.position, columns[to.column]!.id, between(from, to));
  };
  const scrollToCell = (cell: Cell): void => {
    const [rowTop, column] = [cell.position * ROW_HEIGHT, columns[cell.column]!];
    const pinnedWidth = columns.find(({ pinned }) => !pinned)?.left ?? 0;
    scroll.scrollTo({
      top: Math.min(rowTop, Math.max(scroll.top, rowTop + ROW_HEIGHT - bodyHeight)),
      left: column.pinned
        ? scroll.left
        : Math.min(column.left - pinnedWidth, Math.max(scroll.left, column.left + column.width - width)),
    });
  };
  useLayoutEffect(() => {
    const rowTop = (reveal?.position ?? 0) * ROW_HEIGHT;
    const hidden = rowTop < scroll.top || rowTop + ROW_HEIGHT > scroll.top + bodyHeight;
    if (reveal && height && hidden)
      scroll.scrollTo({ top: rowTop - Math.floor(bodyHeight / ROW_HEIGHT / 2) * ROW_HEIGHT });
  }, [reveal, height > 0]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!rowCount || !columns.length) return;
    const command = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
    const moved = cellAfterKey(
      event,
      focus ?? { position: firstShown - 1, column: 0 },
      last,
      Math.floor(bodyHeight / ROW_HEIGHT),
    );
    if (moved) {
      select(moved, event.shiftKey ? anchor : undefined);
      scrollToCell(moved);
    } else if (command === "a" && !event.shiftKey) select({ position: 0, column: 0 }, last);
    else if (command === "c" && !event.shiftKey && selection) onCopy?.(selection);
    else if ((event.key === "Enter" || event.key === "F12") && focus) onActivate?.(focus.position);
    else if (event.key === " " && focus) props.onSort?.(columns[focus.column]!.id);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const row = (at: number): JSX.Element => {
    const index = at - (fetched?.first ?? 0);
    const [number, cells] = [fetched?.rows[index], fetched?.cells[index]];
    const chosen = selection !== undefined && at >= selection.first && at < selection.first + selection.count;
    const whole = (event: PointerEvent): void =>
      select(
        { position: at, column: 0 },
        { position: event.shiftKey && anchor ? anchor.position : at, column: last.column },
      );
    return (
      <div
        key={at}
        class={`grid-row ${fetched?.classes?.[index] ?? ""}`}
        role="row"
        aria-rowindex={at + 2}
        aria-selected={chosen}
        style={px({ top: HEADER_HEIGHT + at * ROW_HEIGHT - scroll.top })}
        onDblClick={() => onActivate?.(at)}
      >
        <div class="cell gutter" style={px({ width: gutter })} onPointerDown={whole}>
          {number === undefined ? "" : number + 1}
        </div>
        {inView.map((column) => {
          const text = cells?.[fetched!.columns.indexOf(column.id)] ?? "";
          const cell = { position: at, column: column.index };
          return (
            <div
              key={column.id}
              id={at === focus?.position && column.index === focus.column ? "grid-focus" : undefined}
              class={cellClass(column) + (text === "0" ? " zero" : "")}
              style={px({ left: column.left, width: column.width })}
              role="gridcell"
              aria-colindex={column.index + 1}
              aria-selected={chosen && selection.columns.includes(column.id)}
              title={text.length * 7 > column.width - 16 ? text : undefined}
              onPointerDown={(event) => event.button === 0 && select(cell, event.shiftKey ? anchor : undefined)}
              onPointerEnter={(event) => event.buttons === 1 && anchor && select(cell, anchor)}
            >
              {text}
            </div>
          );
        })}
      </div>
    );
  };

  const contentWidth = Math.max(
    width,
    columns.reduce((sum, column) => sum + column.width, gutter),
  );
  return (
    <div
      ref={scroller}
      class="grid"
      role="grid"
      tabIndex={0}
      aria-label={props.label}
      aria-rowcount={rowCount + 1}
      aria-colcount={columns.length}
      aria-multiselectable
      aria-activedescendant={focus && "grid-focus"}
      onScroll={scroll.onScroll}
      onWheel={scroll.onWheel}
      onKeyDown={onKeyDown}
    >
      <div style={px({ width: contentWidth, height: scroll.spacerHeight })}>
        <div class="grid-window" style={px({ height: Math.min(height, scroll.spacerHeight) })}>
          <GridHeader
            {...props}
            columns={inView}
            gutter={gutter}
            onResize={(id, size) => setResized(new Map(resized).set(id, size))}
          />
          {Array.from({ length: shownCount }, (_, index) => row(firstShown + index))}
        </div>
      </div>
    </div>
  );
}
