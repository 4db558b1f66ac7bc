export type {
  Block,
  ColumnStatistics,
  ColumnSummary,
  Extreme,
  Query,
  Status,
  StatusListener,
  TableQueries,
  TableSource,
  TableSummary,
  TableWorkerApi,
} from "./api";
export { viewOf, type TableView } from "./tableView";
