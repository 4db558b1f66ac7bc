export { ClusterRun, Detached, type ClusterJob } from "./cluster/clusterRun";
export { ClusterFailure } from "./cluster/scheduler";
export {
  DEFAULT_RETRIES,
  DEFAULT_TASKS,
  EXECUTOR_TITLES,
  EXECUTORS,
  TEXT_SETTINGS,
  type ExecutorName,
} from "./cluster/settings";
export { Submission } from "./cluster/submission";
export { isSubmitted, submissionFolderIn } from "./cluster/submitted";
export { describeStates } from "./cluster/watch";
export { ProcessSlot, runPart, shareOut, TimeLimit } from "./local";
export { defaultProcessCount, ONE_THREAD, peakBytesOf } from "./localLimits";
export type { Answer, Part, PartOutput, Step } from "./part";
