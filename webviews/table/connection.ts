import { useLayoutEffect, useState } from "preact/hooks";
import type { DerivedColumn } from "../../core/tables";
import type { AxisSettings, PlotChoice } from "../../core/plots";
import type { Query } from "../../core/tableView";
import { connectToHost } from "../shared/host";
import type { PageContext, TableHostApi, TablePageApi } from "../../protocol";

/** The filter's fields, as they are typed. */
export type FilterTexts = Record<"name" | "keyword" | "from" | "to" | "where", string>;

export type AxisTexts = Partial<
  Record<keyof AxisSettings, { label?: string; min?: string; max?: string; log?: boolean }>
>;

/** How the user has arranged the table. It outlives changes of the file. */
export interface View {
  version: 1;
  filter: FilterTexts;
  sort?: Query["sort"];
  derived: DerivedColumn[];
  /** The columns that the user has shown or hidden. */
  columns: [name: string, shown: boolean][];
  /** A preset's id, or the user's own choice. Without it, the plot that fits best. */
  plot?: string | PlotChoice;
  /** Labels, limits and log scales, as they are typed. */
  axes?: AxisTexts;
  /** Until the user decides, these follow from the table. */
  showPlot?: boolean;
  showGrid?: boolean;
  showHeaders?: boolean;
  plotShare: number;
}

export type ChangeView = (changes: Partial<View>) => void;

export const NO_FILTER: FilterTexts = { name: "", keyword: "", from: "", to: "", where: "" };

const page: TablePageApi = { update: () => undefined };
const connection = connectToHost<TableHostApi, View>(page);
export const { host } = connection;

export function usePageContext(): PageContext | undefined {
  const [context, setContext] = useState<PageContext>();
  useLayoutEffect(() => {
    page.update = setContext;
    void host.ready();
  }, []);
  return context;
}

export function useView(): [View, ChangeView] {
  const fresh: View = { version: 1, filter: NO_FILTER, derived: [], columns: [], plotShare: 0.55 };
  const [view, setView] = useState(connection.savedState?.version === fresh.version ? connection.savedState : fresh);
  useLayoutEffect(() => connection.saveState(view), [view]);
  return [view, (changes) => setView((old) => ({ ...old, ...changes }))];
}
