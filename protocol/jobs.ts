// The requests that this server adds to the protocol. Types only, so that the extension can import them.
import type { Job } from "../core/project/job";

export interface DocumentParams {
  uri: string;
}

/** `madx/job`: the job in whose context a file is judged. Paths are absolute. */
export interface JobResult {
  job: Job;
  /** Every job that may call the file, the likeliest first. */
  callers: string[];
}

/** `madx/chooseJob`, a notification. With no job, one is found again. */
export interface ChooseJobParams extends DocumentParams {
  job: string | undefined;
}

/** `madx/isCalled` answers whether some job calls a file. `madx/analysed` is sent when an open file's job has been analysed. */
export interface AnalysedParams extends DocumentParams {
  job: Job;
}
