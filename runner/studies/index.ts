export { cancelStudy, studyStatus } from "./cluster";
export { RunFailure } from "./format/studyFile";
export { KINDS_WITH_PARTS, resultFiles, resultsFolderFor, resultsFolderOf } from "./manifest";
export { runStudy, type StudyReport, type StudyRequest } from "./run";
export { StudyNames, type NameProblem } from "./names";
