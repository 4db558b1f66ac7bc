// Submits the tasks of a batch, waits for them, and submits again those that fail.
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { counted } from "../../../core/numerics";
import { logFile, LOGS_FOLDER } from "./paths";
import { ClusterFailure } from "./scheduler";
import { DEFAULT_RETRIES, type ClusterSettings } from "./settings";
import type { BatchRecord, Submission, TaskStates } from "./submission";

export interface Watcher {
  settings: ClusterSettings;
  /** Return once all that is not done is in the queue. */
  detach: boolean;
  signal: AbortSignal;
  note: (text: string) => void;
  /** Called once for each task that is done. */
  collect: (task: number) => Promise<void>;
  onStates: (states: TaskStates) => void;
}

// Short tasks are collected soon, and long ones do not load the batch system with questions.
const [SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS] = [500, 30_000];
const PAUSE_SHARE = 0.1;
/** A busy batch system leaves a question unanswered now and then. */
const MOST_UNANSWERED = 10;

/** Returns the tasks' last states. Unless it detaches, all are done. */
export async function watchBatch(submission: Submission, batch: BatchRecord, watcher: Watcher): Promise<TaskStates> {
  const { settings, signal, note } = watcher;
  const { attempts } = batch;
  const all = attempts.map((_, index) => index + 1);
  const allowed = 1 + (settings.retries ?? DEFAULT_RETRIES);
  const collected = new Set<number>();
  const began = Date.now();
  const pause = (): Promise<void> => {
    const time = Math.min(LONGEST_PAUSE_MS, Math.max(SHORTEST_PAUSE_MS, PAUSE_SHARE * (Date.now() - began)));
    return sleep(time, undefined, { signal });
  };
  const look = async (unanswered = 0): Promise<TaskStates> => {
    try {
      return await submission.states(batch, collected);
    } catch (error) {
      if (!(error instanceof ClusterFailure) || unanswered === MOST_UNANSWERED) throw error;
      if (!unanswered) note(`${submission.title} does not answer. Trying again. ${error.message}`);
      return pause().then(() => look(unanswered + 1));
    }
  };

  for (let missedBefore = new Set<number>(); ; await pause()) {
    const states = await look();
    if (submission.isStopped)
      throw new ClusterFailure("Another run has cancelled the study, or has collected its results.");
    for (const task of all.filter((each) => states.get(each) === "done" && !collected.has(each))) {
      await watcher.collect(task);
      collected.add(task);
    }
    if (collected.size === all.length) return states;

    const missing = all.filter((task) => !states.has(task));
    // A shared disk may show an output late, so a task has failed only if it is missed twice.
    const open = missing.filter((task) => attempts[task - 1] === 0 || missedBefore.has(task));
    const due = open.filter((task) => attempts[task - 1]! < allowed);
    if (collected.size + open.length === all.length && !due.length) {
      submission.record.hasFailed = true;
      submission.save();
      throw failureOf(submission, batch, open);
    }
    if (due.length) {
      const failed = due.filter((task) => attempts[task - 1]! > 0);
      if (failed.length)
        note(
          `${counted(failed.length, "task")} failed, and will be tried again. ${whyFailed(submission, batch, failed[0]!)}`,
        );
      signal.throwIfAborted();
      await submission.scheduler.submit(submission.arrayOf(batch), due, settings);
      for (const task of due) {
        attempts[task - 1]!++;
        states.set(task, "waiting");
      }
      submission.save();
      if (!failed.length) note(`Submitted ${counted(due.length, "task")} to ${submission.title}.`);
    }
    missedBefore = new Set(missing.filter((task) => !states.has(task)));
    watcher.onStates(states);
    if (watcher.detach && open.length === missing.length) return states;
  }
}

export function describeStates({ attempts }: BatchRecord, states: TaskStates): string {
  const count = (wanted: string): number => [...states.values()].filter((state) => state === wanted).length;
  const missing = attempts.filter((_, index) => !states.has(index + 1));
  const counts = {
    running: count("running"),
    waiting: count("waiting"),
    "failed or cancelled": missing.filter(Boolean).length,
    "not submitted": missing.filter((tried) => !tried).length,
  };
  const others = Object.entries(counts).map(([state, number]) => (number ? `, ${number} ${state}` : ""));
  return `${count("done")} of ${counted(attempts.length, "task")} done${others.join("")}`;
}

function failureOf(submission: Submission, batch: BatchRecord, tasks: number[]): ClusterFailure {
  const times = counted(batch.attempts[tasks[0]! - 1]!, "attempt");
  return new ClusterFailure(
    `${tasks.length} of ${counted(batch.attempts.length, "task")} failed on ${submission.title}, after ${times}. ` +
      `${whyFailed(submission, batch, tasks[0]!)} The logs are in ${submission.path(LOGS_FOLDER)}. ` +
      "Run the study again to retry them. Finished tasks are kept.",
  );
}

function whyFailed(submission: Submission, { id }: BatchRecord, task: number): string {
  const path = submission.path(logFile(id, task));
  const lines = existsSync(path) ? readFileSync(path, "utf8").trim().split("\n") : [];
  const ending = lines.slice(-3).join(" ").replace(/\s+/g, " ").replace(/\.$/, "").slice(-500);
  return ending ? `Task ${task} ended with: ${ending}.` : `Task ${task} was cancelled or left no message.`;
}
