import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ColumnSummary } from "../../core/tableView";
import { Link, Popover, TextInput } from "../shared/controls";
import type { PartProps } from "./Viewer";

const MAX_LISTED = 500;

/** NAME first, then the derived columns, which would otherwise be far out of sight. */
export function shownColumns({ summary, view, context }: PartProps): ColumnSummary[] {
  const chosen = new Map(view.columns);
  const isDerived = (name: string): boolean => view.derived.some((column) => column.name === name);
  const hidesBlank = context.hideZeroColumns && summary.columns.some(({ blank }) => !blank);
  const rank = ({ name }: ColumnSummary): number => (name.toUpperCase() === "NAME" ? -1 : Number(!isDerived(name)));
  return summary.columns
    .filter(({ name, blank }) => chosen.get(name) ?? (!blank || !hidesBlank || isDerived(name)))
    .sort((a, b) => rank(a) - rank(b));
}

/** Columns to tick, with a search box. */
export function ColumnList(props: {
  columns: ColumnSummary[];
  ticked: string[];
  onTick: (names: string[], ticked: boolean) => void;
  onReset?: () => void;
}): JSX.Element {
  const { columns, onTick, onReset } = props;
  const ticked = new Set(props.ticked);
  const [search, setSearch] = useState("");
  const has = (text = ""): boolean => text.toLowerCase().includes(search.trim().toLowerCase());
  const found = [
    ...columns.filter(({ name }) => has(name)),
    ...columns.filter(({ name, meaning }) => !has(name) && has(meaning)),
  ];
  const names = found.map(({ name }) => name);
  return (
    <div class="column-list">
      <div class="toolbar">
        <TextInput class="spacer" label="Search columns" value={search} onChange={setSearch} />
        {onReset && <Link onClick={() => onTick(names, true)}>All</Link>}
        <Link onClick={() => onTick(names, false)}>None</Link>
        {onReset && <Link onClick={onReset}>Reset</Link>}
      </div>
      <div class="choices">
        {found.slice(0, MAX_LISTED).map(({ name, meaning, blank, type }) => (
          <label key={name} title={meaning}>
            <input
              type="checkbox"
              aria-label={name}
              checked={ticked.has(name)}
              onChange={() => onTick([name], !ticked.has(name))}
            />
            <span>{name}</span>
            <span class="faint meaning">{meaning}</span>
            {blank && <span class="faint">{type === "string" ? "empty" : "all zero"}</span>}
          </label>
        ))}
        {found.length > MAX_LISTED && (
          <label class="faint">Search to find the other {found.length - MAX_LISTED}.</label>
        )}
      </div>
    </div>
  );
}

export function ColumnChooser(props: PartProps): JSX.Element {
  const { summary, view, change } = props;
  const tick = (names: string[], shown: boolean): void =>
    change({ columns: [...new Map([...view.columns, ...names.map((name) => [name, shown] as const)])] });
  return (
    <Popover icon="checklist" label="Choose columns">
      {() => (
        <ColumnList
          columns={summary.columns}
          ticked={shownColumns(props).map(({ name }) => name)}
          onTick={tick}
          onReset={() => change({ columns: [] })}
        />
      )}
    </Popover>
  );
}
