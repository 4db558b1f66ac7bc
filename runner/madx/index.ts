export { parseAssignments } from "./assignments";
export { describeEnding, printTableStatements, replyIn, splitLog, tableIn } from "./batchScript";
export { cleanUpAtExit } from "./cleanUp";
export { requestText, SessionEndedError, type Reply } from "./conversation";
export { madxExpression } from "./expressions";
export { BRIDGE, describeEngine, findEngine, isPython, NoEngineError, splitWords, type Engine } from "./findEngine";
export { foldAlike } from "./foldAlike";
export { installCpymad, venvPython } from "./installCpymad";
export {
  describePlace,
  describeProblem,
  MissingValuesError,
  OverwriteError,
  type JobRequest,
  type RunLocation,
  type RunProblem,
} from "./job";
export { describeMiss, describeTarget, type MatchedConstraint, type MatchSummary } from "./matchSummary";
export { decodeLog, MESSAGE_SIGN, messagesIn, type Message } from "./messages";
export { packJob, withMovedPaths, type JobToPack, type PackedJob } from "./packJob";
export { readJob } from "./prepare/readJob";
export { findProgram, runProgram } from "./programs";
export { readValues, valueStatements, type TableSelection } from "./queries";
export { RecordedSession, type Sent } from "./recordedSession";
export { lastRunOf } from "./recording/records";
export { runJob, type RunResult, type RunSettings } from "./run";
export { matchesIn, type TwissSummary } from "./runSummary";
export { Scratch } from "./scratch";
export { cellStarts, statementAround } from "./selection";
export { MadxSession, mayReturn } from "./session";
export type { SessionItem, SessionItemKind, SessionPage } from "./sessionContents";
export { sessionScript } from "./sessionScript";
export { Throttle } from "./throttle";
export { describeDuration, describeVerdict, hasMissedTargets } from "./verdict";
export { runSettingsOf, tableOfRun } from "./verifyOptics";
export type { WrittenFile } from "./writtenFiles";
