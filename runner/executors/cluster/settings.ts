import { UserError } from "../../../core/project";

export const EXECUTORS = ["local", "slurm", "htcondor"] as const;
export type ExecutorName = (typeof EXECUTORS)[number];
export type SchedulerName = Exclude<ExecutorName, "local">;

export const EXECUTOR_TITLES: Record<ExecutorName, string> = {
  local: "This computer",
  slurm: "Slurm",
  htcondor: "HTCondor",
};

/** What is left out is left to the batch system. */
export interface ClusterSettings {
  queue?: string;
  time?: string;
  memory?: string;
  /** The command that starts MAD-X on a node. */
  madx?: string;
  /** The largest size of the job array. */
  tasks?: number;
  retries?: number;
  options?: Record<string, string | number | boolean>;
}

export const DEFAULT_TASKS = 100;
export const DEFAULT_RETRIES = 2;

/** A pattern, and what it lets through. Nothing else gets into a submit file. */
export const TEXT_SETTINGS = {
  queue: [String.raw`^\w[\w.,:+-]*$`, "the name of a queue"],
  time: [String.raw`^(\d+-)?\d+:[0-5]\d:[0-5]\d$`, 'hours:minutes:seconds, such as "02:30:00"'],
  memory: [String.raw`^\d+(\.\d+)? ?[MG]B?$`, 'a size such as "500M" or "2G"'],
} as const;

/** For those that do not come from a study file, which has been checked. */
export function checkSettings(settings: ClusterSettings): void {
  for (const [key, [pattern, expected]] of Object.entries(TEXT_SETTINGS)) {
    const value = settings[key as keyof typeof TEXT_SETTINGS];
    if (value !== undefined && !new RegExp(pattern).test(value))
      throw new UserError(`The cluster's ${key} is set to ${JSON.stringify(value)}. Expected ${expected}.`);
  }
}

export function secondsOf(time: string): number {
  const [seconds = 0, minutes = 0, hours = 0, days = 0] = time.split(/[-:]/).map(Number).reverse();
  return seconds + 60 * (minutes + 60 * (hours + 24 * days));
}

export function megabytesOf(memory: string): number {
  return Math.ceil(parseFloat(memory) * (memory.includes("G") ? 1024 : 1));
}
