import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Query, TableSummary } from "../../core/tableView";
import type { GridBlock } from "../grid/Grid";
import { host } from "./connection";

/** The one selection of the grid and the plot. It stays on its row when the order or the filter changes. */
export interface Selection {
  row?: number;
  position?: number;
  column?: string;
  block?: GridBlock;
  reveal?: { position: number };
  selectPosition: (position: number, column: string, block: GridBlock) => void;
  selectRow: (row: number) => void;
}

type State = Omit<Selection, "selectPosition" | "selectRow">;

export async function rowAt(query: Query, position: number): Promise<number | undefined> {
  return (await host.cells({ query, columns: [], first: position, count: 1, digits: 1 })).rows[0];
}

export function useSelection(query: Query, summary: TableSummary): Selection {
  const [state, setState] = useState<State>({});
  const turn = useRef(0);
  /** An answer that a later selection has overtaken is dropped. A wrong filter is reported elsewhere. */
  const settle = (answer: Promise<State>): void => {
    const own = ++turn.current;
    answer.then(
      (changes) => own === turn.current && setState((old) => ({ ...old, ...changes })),
      () => undefined,
    );
  };
  const find = async (row: number, scroll: boolean): Promise<State> => {
    const position = await host.positionOf({ query, row });
    if (position < 0) return { row, position: undefined, block: undefined };
    return {
      row,
      position,
      ...(position !== state.position && { block: undefined }),
      ...(scroll && { reveal: { position } }),
    };
  };
  useLayoutEffect(() => {
    if (state.row !== undefined) settle(find(state.row, false));
  }, [query, summary]);
  useLayoutEffect(
    () => setState((old) => ({ ...old, reveal: { position: 0 } })),
    [JSON.stringify([query.filter, query.sort])],
  );
  return {
    ...state,
    selectPosition(position, column, block) {
      setState((old) => ({ ...old, position, column, block }));
      settle(rowAt(query, position).then((row) => ({ row })));
    },
    selectRow: (row) => settle(find(row, true)),
  };
}
