export { RunFailure } from "./format/studyFile";
export { resultFiles, resultsFolderOf } from "./manifest";
export { runStudy, type StudyReport, type StudyRequest } from "./run";
