export { startsLikeTable } from "./preamble";
export { TfsError, type TableProblem } from "./problems";
export { parseTfs, TABLE_LIMITS, TfsReader, type ReadTable } from "./reader";
export * from "./table";
export { exactText } from "./values";
export { cellText, formatTfs, headerValueText, readtableObstacle, tfsLines } from "./writer";
