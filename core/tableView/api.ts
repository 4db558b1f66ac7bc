// What the viewer's page and the extension may ask of the worker that holds a table.
import type { ColumnType, TableProblem } from "../../grammars/tfs";
import type { DerivedColumn, Filter, ReadyColumn, ReportSection, TableFormat } from "../tables";
import type { AxisSettings, Figure, NamedPlot, PlotChoice, Zoom } from "../plots";

export interface TableSource {
  /** The rows of several files follow each other. */
  paths: string[];
  /** With it, the view is of the differences from this table. */
  reference?: string;
  /** Offered before the table's own. */
  plots?: NamedPlot[];
}

export interface Status {
  /** Changes whenever the rows do; 0 before there are any. */
  version: number;
  /** From 0 to 1 while the file is being read. */
  progress?: number;
  /** Only the first rows are there yet. */
  partial?: boolean;
  /** The user has stopped the reading, so rows are missing. */
  isCancelled?: boolean;
  /** Why the file could not be read. Rows from an earlier reading stay. */
  error?: string;
  problems: TableProblem[];
}

export interface Query {
  derived: DerivedColumn[];
  filter: Filter;
  sort?: { column: string; descending: boolean };
}

export interface ColumnSummary {
  name: string;
  type: ColumnType;
  meaning?: string;
  unit?: string;
  /** Zero or empty in every row. */
  blank: boolean;
  /** The length of its longest cell, judged by a sample. */
  characters: number;
}

export interface TableSummary {
  headers: ReportSection["lines"];
  /** In a comparison. */
  report?: ReportSection[];
  columns: ColumnSummary[];
  nameColumn?: string;
  keywords: string[];
  rowCount: number;
  plots: Omit<NamedPlot, "spec">[];
  firstChoice: PlotChoice;
  readyColumns: ReadyColumn[];
  /** Of the derived columns that could not be computed, by name. */
  derivedErrors: [name: string, message: string][];
}

export interface Extreme {
  text: string;
  row: number;
  name: string;
}

export interface ColumnStatistics {
  min: Extreme;
  max: Extreme;
  mean: string;
  rms: string;
}

/** Positions count the rows as they are shown; a `row` is an index into the table. */
export interface Block {
  query: Query;
  columns: string[];
  first: number;
  count: number;
}

export interface TableQueries {
  summary(derived: DerivedColumn[]): TableSummary;
  /** Fails, with the reason, if the filter is wrong. */
  count(query: Query): number;
  cells(block: Block & { digits: number }): { rows: number[]; cells: string[][] };
  /** -1 if the filter hides the row. */
  positionOf(request: { query: Query; row: number }): number;
  nameOf(row: number): string;
  statistics(request: { query: Query; column: string }): ColumnStatistics | undefined;
  figure(request: {
    query: Query;
    plot: string | PlotChoice;
    zooms: (Zoom | undefined)[];
    axes?: AxisSettings;
  }): Figure;
}

export interface TableWorkerApi extends TableQueries {
  /** True if all of it was read, with no problems. */
  load(source: TableSource): Promise<boolean>;
  cancel(): void;
  /** For the clipboard: one cell alone, or several under their columns' names. */
  text(block: Block & { format: TableFormat }): string;
  /** Gives a warning, if MAD-X could not read the result. */
  write(block: Block & { format: TableFormat; path: string }): string | undefined;
}

export interface StatusListener {
  status(status: Status): void;
}
