import { DEFAULT_RETRIES, DEFAULT_TASKS, EXECUTORS, TEXT_SETTINGS } from "../../executors";
import { path } from "./common";
import {
  boolean,
  dictionary,
  either,
  integer,
  list,
  number,
  object,
  oneOf,
  optional,
  text,
  type ValueOf,
} from "./schema";

/** Slurm allows no larger array, unless it is set up to. */
const MOST_TASKS = 1000;

const name = oneOf(...EXECUTORS);
const settings = object({
  name: optional("The batch system, or `local` for this computer.", name),
  queue: optional("Slurm's partition, or the job flavour in CERN's HTCondor pool.", text(...TEXT_SETTINGS.queue)),
  time: optional("The time limit of each task.", text(...TEXT_SETTINGS.time)),
  memory: optional("The memory of each task.", text(...TEXT_SETTINGS.memory)),
  madx: optional(
    "The command that starts MAD-X on the nodes. By default the same as on this computer.",
    text("\\S", "a command"),
  ),
  tasks: optional(
    `The work is split into at most this many tasks. By default ${DEFAULT_TASKS}.`,
    integer(1, MOST_TASKS),
  ),
  retries: optional(
    `How often a task that fails is tried again. By default ${DEFAULT_RETRIES} times.`,
    integer(0, 100),
  ),
  files: optional(
    "More files and folders to copy to the nodes, such as those that a SYSTEM command reads.",
    list(path, 0),
  ),
  options: optional(
    'More options of `sbatch`, or commands of the HTCondor submit file, such as `{ "account": "optics" }`.',
    dictionary(
      text(String.raw`^\+?[A-Za-z][\w.-]*$`, "the name of an option, without dashes before it"),
      either(text(String.raw`^[^\r\n]*[^\s\\]$`, "one line of text"), number(), boolean),
    ),
  ),
});
export type ExecutorSettings = Partial<ValueOf<typeof settings>>;

export const executor = optional(
  "Where the independent parts run: on this computer, or on a cluster.",
  either(name, settings),
);

export function executorSettingsOf(study: object): ExecutorSettings {
  const given = (study as { executor?: ValueOf<typeof executor> }).executor;
  return typeof given === "string" ? { name: given } : (given ?? {});
}
