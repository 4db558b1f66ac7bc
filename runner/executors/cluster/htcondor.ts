import { join } from "node:path";
import { writeAtomically } from "../../../core/project";
import { JOB_FOLDER, logFile, LOGS_FOLDER, OUTPUT_FOLDER, scriptFile, taskFile } from "./paths";
import { runCommand, statesIn, type JobArray, type Scheduler, type TaskState } from "./scheduler";
import { megabytesOf, secondsOf, type ClusterSettings } from "./settings";

/** By JobStatus: idle, running, held, sending its output, suspended. A job that is removed or completed has ended. */
const STATES: Record<string, TaskState> = { 1: "waiting", 2: "running", 5: "waiting", 6: "running", 7: "waiting" };

const jobsOf = ({ name }: JobArray): string[] => ["-constraint", `JobBatchName == "${name}"`];

export const htcondor: Scheduler = {
  async submit(array, tasks, settings) {
    const file = `${array.batch}.sub`;
    writeAtomically(join(array.folder, file), submitDescription(array, tasks, settings));
    await runCommand("condor_submit", [file], array.folder);
  },

  async queued(array) {
    const listing = await runCommand("condor_q", [...jobsOf(array), "-autoformat", "MadxwTask", "JobStatus"]);
    return statesIn(listing, (status) => STATES[status]);
  },

  async cancel(array) {
    // condor_rm fails if it finds nothing to remove.
    if ((await htcondor.queued(array)).size) await runCommand("condor_rm", jobsOf(array));
  },
};

function submitDescription({ name, batch }: JobArray, tasks: number[], settings: ClusterSettings): string {
  const { queue, time, memory, options } = settings;
  const commands = {
    universe: "vanilla",
    request_cpus: 1,
    request_memory: memory && megabytesOf(memory),
    allowed_execute_duration: time && secondsOf(time),
    // CERN's pool chooses the queue by these two. Other pools ignore them.
    "MY.MaxRuntime": time && secondsOf(time),
    "MY.JobFlavour": queue && `"${queue}"`,
    // A job that HTCondor has put on hold would wait for ever. Once removed, it is tried again. 1 is a hold by the user.
    periodic_remove: "JobStatus == 5 && HoldReasonCode =!= 1",
    ...options,
    batch_name: name,
    "MY.MadxwTask": "$(task)",
    executable: scriptFile(batch),
    arguments: "$(task)",
    should_transfer_files: "YES",
    when_to_transfer_output: "ON_EXIT",
    transfer_input_files: `${JOB_FOLDER}, ${taskFile(batch, "$(task)")}`,
    transfer_output_files: OUTPUT_FOLDER,
    error: logFile(batch, "$(task)"),
    log: `${LOGS_FOLDER}/${batch}.events`,
  };
  const lines = Object.entries(commands).flatMap(([key, value]) => (value === undefined ? [] : `${key} = ${value}\n`));
  return `${lines.join("")}queue task in (${tasks.join(" ")})\n`;
}
