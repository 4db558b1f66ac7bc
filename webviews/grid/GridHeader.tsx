import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { Icon } from "../shared/controls";
import { drag, useSettled } from "../shared/hooks";
import { px } from "../shared/pixels";
import type { PlacedColumn } from "./geometry";

export interface HeaderProps {
  sort?: { column: string; descending: boolean };
  onSort?: (column: string) => void;
  /** What a column's heading shows when the pointer rests on it. */
  hover?: (column: string) => ComponentChildren;
}

interface Props extends HeaderProps {
  columns: PlacedColumn[];
  gutter: number;
  onResize: (column: string, width: number) => void;
}

export const cellClass = ({ numeric, pinned }: PlacedColumn): string =>
  `cell${numeric ? " numeric" : ""}${pinned ? " pinned" : ""}`;

export function GridHeader({ columns, gutter, sort, onSort, hover, onResize }: Props): JSX.Element {
  const [pointed, setPointed] = useState<{ id: string; box: DOMRect }>();
  const rested = useSettled(pointed, 300);
  return (
    <div class="grid-row grid-header" role="row" aria-rowindex={1} onPointerLeave={() => setPointed(undefined)}>
      <div class="cell gutter" style={px({ width: gutter })} />
      {columns.map((column) => {
        const { id, unit, left, width, index } = column;
        const direction = sort?.descending ? "descending" : "ascending";
        const order = sort?.column === id ? direction : undefined;
        return (
          <div
            key={id}
            class={cellClass(column)}
            style={px({ left, width })}
            role="columnheader"
            aria-label={id}
            aria-colindex={index + 1}
            aria-sort={order}
            onClick={() => onSort?.(id)}
            onPointerEnter={(event) => setPointed({ id, box: event.currentTarget.getBoundingClientRect() })}
          >
            {order && <Icon name={sort!.descending ? "arrow-down" : "arrow-up"} />}
            <span class="heading">{id}</span>
            {unit && <span class="unit">[{unit}]</span>}
            <span
              class="resizer"
              onClick={(event) => event.stopPropagation()}
              onPointerDown={(press) => drag(press, (dx) => onResize(id, Math.max(40, width + dx)))}
            />
          </div>
        );
      })}
      {hover && rested && rested === pointed && (
        <div
          class="hover"
          role="tooltip"
          style={px({ top: rested.box.bottom + 2, left: Math.max(4, Math.min(rested.box.left, innerWidth - 370)) })}
        >
          {hover(rested.id)}
        </div>
      )}
    </div>
  );
}
