import type { JSX } from "preact";
import { useCallback, useMemo, useState } from "preact/hooks";
import { Grid, type GridBlock } from "../grid/Grid";
import { TextInput } from "../shared/controls";
import { useAnswer, useSettled } from "../shared/hooks";
import { host } from "./connection";
import type { Loaded } from "./useLattice";

interface Props {
  loaded: Loaded;
  row: number | undefined;
  onRow: (row: number, focus: boolean) => void;
}

/** While a slider moves, the plot goes first. */
const DELAY_MS = 60;

export function ElementList({ loaded, row, onRow }: Props): JSX.Element {
  const [query, setQuery] = useState({ filter: "", drifts: true });
  const settled = useSettled(loaded, DELAY_MS);
  const { count = 0, position = -1 } =
    useAnswer(() => host.locate({ ...query, row }), [query, row, settled]).value ?? {};
  const getCells = useCallback((block: GridBlock) => host.cells({ ...query, ...block }), [query, settled]);
  const columns = useMemo(() => settled.columns, [JSON.stringify(settled.columns)]);
  const reveal = useMemo(() => ({ position: Math.max(0, position) }), [position, query]);
  const choose = async (first: number, focus: boolean): Promise<void> => {
    const [chosen] = (await getCells({ first, count: 1, columns: [] })).rows;
    if (chosen !== undefined) onRow(chosen, focus);
  };
  const copy = async (block: GridBlock): Promise<void> =>
    host.copy((await getCells(block)).cells.map((cells) => cells.join("\t")).join("\n"));
  return (
    <>
      <div class="toolbar">
        <h2>Elements</h2>
        <TextInput
          label="Filter by name or class"
          value={query.filter}
          onChange={(filter) => setQuery({ ...query, filter })}
        />
        <label class="check">
          <input
            type="checkbox"
            checked={query.drifts}
            onChange={() => setQuery({ ...query, drifts: !query.drifts })}
          />
          Implicit drifts
        </label>
        <span class="spacer" />
        <span class="faint">
          {count.toLocaleString("en")} {count === 1 ? "row" : "rows"}
        </span>
      </div>
      <Grid
        label="Elements, with the optics at their exits"
        columns={columns}
        rowCount={count}
        getCells={getCells}
        position={position < 0 ? undefined : position}
        reveal={reveal}
        onSelect={(at) => void choose(at, false)}
        onActivate={(at) => void choose(at, true)}
        onCopy={(block) => void copy(block)}
      />
    </>
  );
}
