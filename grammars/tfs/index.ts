export { startsLikeTable } from "./preamble";
export { TfsError, type TableProblem } from "./problems";
export { parseTfs, TABLE_LIMITS, TfsReader, type ReadTable } from "./reader";
export {
  createColumn,
  createHeader,
  createTable,
  findColumn,
  headerNumber,
  headerText,
  headerValue,
  isText,
  numbersOf,
  pickNumbers,
  pickRows,
  selectRows,
  textsOf,
  type Column,
  type ColumnData,
  type ColumnType,
  type HeaderValue,
  type NumberColumn,
  type Table,
  type TextColumn,
} from "./table";
export { cellText, formatTfs, headerValueText, readtableObstacle, tfsLines } from "./writer";
