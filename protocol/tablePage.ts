import type { TableFormat } from "../core/tables";
import type { Block, Status, TableQueries } from "../core/tableView";

/** All that the host tells the page unasked. */
export interface PageContext {
  status: Status;
  digits: number;
  hideZeroColumns: boolean;
  /** In a comparison, the names of A and B. */
  sides?: [string, string];
  /** The plot of a PLOT statement opens without the grid. */
  plotOnly?: boolean;
  /** Something to say about where the rows come from. */
  note?: string;
}

export interface TablePageApi {
  update(context: PageContext): void;
}

export interface TableHostApi extends TableQueries {
  /** The page is ready for `update`. */
  ready(): void;
  cancel(): Promise<void>;
  reload(): void;
  copy(block: Block & { format: TableFormat }): Promise<void>;
  export(block: Block & { format: TableFormat }): Promise<void>;
  openAsText(line?: number): Promise<void>;
  compare(against: "file" | "previous"): Promise<void>;
  goToDefinition(name: string): Promise<void>;
}
