import { logFile, scriptFile } from "./paths";
import { runCommand, statesIn, type Scheduler } from "./scheduler";
import { megabytesOf, secondsOf } from "./settings";

export const slurm: Scheduler = {
  async submit({ name, folder, batch }, tasks, { queue, time, memory, options }) {
    const all = {
      ntasks: 1,
      // A task that is pre-empted starts again by itself, also while nobody waits for it.
      requeue: !(options && "no-requeue" in options),
      partition: queue,
      time: time && `0:${secondsOf(time)}`,
      mem: memory && `${megabytesOf(memory)}M`,
      ...options,
      "job-name": name,
      array: rangesOf(tasks),
      // Slurm would replace a `%` in the name of the folder too.
      output: `${folder.replaceAll("%", "%%")}/${logFile(batch, "%a")}`,
    };
    const words = Object.entries(all).flatMap(([key, value]) => {
      if (value === undefined || value === false) return [];
      return value === true ? `--${key}` : `--${key}=${value}`;
    });
    await runCommand("sbatch", [...words, scriptFile(batch)], folder);
  },

  async queued({ name }) {
    const listing = await runCommand("squeue", ["--noheader", "--all", "--array", `--name=${name}`, "--format=%K %T"]);
    return statesIn(listing, (state) => (/^(?:RUNNING|COMPLETING)$/.test(state) ? "running" : "waiting"));
  },

  async cancel({ name }) {
    await runCommand("scancel", [`--name=${name}`]);
  },
};

/** Such as `1-3,7`. */
function rangesOf(tasks: number[]): string {
  const has = new Set(tasks);
  const ends = tasks.filter((task) => !has.has(task + 1));
  return tasks
    .filter((task) => !has.has(task - 1))
    .map((first, index) => (first === ends[index] ? first : `${first}-${ends[index]}`))
    .join(",");
}
