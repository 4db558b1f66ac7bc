export {
  allRows,
  describeColumn,
  errorColumn,
  isBlank,
  isFilled,
  keepRows,
  keywordColumn,
  nameColumn,
  requireColumn,
  requireNumbers,
} from "./columns";
export { compareTables, type Comparison, type Tolerance } from "./compare/compare";
export { differenceTable } from "./compare/differenceTable";
export { matchRows } from "./compare/matchRows";
export { reportOf, type ReportSection } from "./compare/report";
export { parseDerived, readyColumns, withDerived, type DerivedColumn, type ReadyColumn } from "./derive";
export { exportTable, printable, spreadsheetText, TABLE_FORMATS, type TableFormat } from "./export";
export { filterRows, limitOf, limitsOfS, type Filter } from "./filter";
export { evaluateColumn } from "./formula";
export { opticsColumn } from "./ptcColumns";
export { sortRows } from "./sort";
export { statisticsOf } from "./statistics";
