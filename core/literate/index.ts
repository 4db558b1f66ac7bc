export { documentOf, type DocumentRequest } from "./document";
export { writeExport } from "./exportFile";
export { inlineCode, joinParts } from "./markdown";
export { statementComment } from "./statementComment";
