// What we ask of a batch system. A job array is known by its name, which is recorded before it is submitted, so that
// no array is lost if this process is killed.
import { describeError, UserError } from "../../../core/project";
import { findProgram, runProgram } from "../../madx";
import type { ClusterSettings } from "./settings";

export interface JobArray {
  /** Unique, and of plain letters, digits and dashes. */
  name: string;
  /** The submission's folder. All other paths count from it, so no path of the user's gets into a submit file. */
  folder: string;
  /** Begins the names of the array's files. */
  batch: string;
}

export type TaskState = "waiting" | "running";

export interface Scheduler {
  /** Tasks count from 1. */
  submit: (array: JobArray, tasks: number[], settings: ClusterSettings) => Promise<void>;
  /** The tasks that have not ended. */
  queued: (array: JobArray) => Promise<Map<number, TaskState>>;
  cancel: (array: JobArray) => Promise<void>;
}

/** The study is sound, but the batch system did not get it done. */
export class ClusterFailure extends UserError {}

const COMMAND_MS = 300_000;

/** Returns what the command printed. */
export async function runCommand(name: string, args: string[], cwd?: string): Promise<string> {
  const program = findProgram(name, process.env);
  if (!program) {
    throw new UserError(
      `The command ${name} was not found. Run the study on a login node of the cluster; VS Code can work there over SSH.`,
    );
  }
  const { error, stdout, stderr } = await runProgram(program, args, { cwd, timeout: COMMAND_MS });
  if (error) throw new ClusterFailure(`${name} failed: ${stderr.trim() || describeError(error)}`);
  return stdout;
}

/** Reads lines of a task's number and its state. */
export function statesIn(listing: string, stateOf: (word: string) => TaskState | undefined): Map<number, TaskState> {
  const states = new Map<number, TaskState>();
  for (const [, task, word] of listing.matchAll(/^ *(\d+) +(\w+)/gm)) {
    const state = stateOf(word!);
    if (state) states.set(Number(task), state);
  }
  return states;
}
