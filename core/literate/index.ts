export type { Results } from "./blocks";
export { documentOf, modelOf, type DocumentRequest } from "./document";
export { writeExport } from "./exportFile";
export { markdownLineOf } from "./lineMap";
export { fenced, inlineCode, joinParts } from "./markdown";
export { statementComment } from "./statementComment";
