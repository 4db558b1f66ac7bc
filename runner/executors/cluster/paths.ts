// The files in a submission's folder. `task` is a number, or the batch system's placeholder for it.
type Task = number | string;

export const JOB_FOLDER = "job";
export const TASKS_FOLDER = "tasks";
export const OUTPUT_FOLDER = "output";
export const LOGS_FOLDER = "logs";
export const BRIDGE_FILE = `${JOB_FOLDER}/cpymad_bridge.py`;

export const scriptFile = (batch: string): string => `${batch}.sh`;
export const taskFile = (batch: string, task: Task): string => `${TASKS_FOLDER}/${batch}-${task}.madx`;
export const outputFile = (batch: string, task: Task): string => `${OUTPUT_FOLDER}/${batch}-${task}.out`;
export const logFile = (batch: string, task: Task): string => `${LOGS_FOLDER}/${batch}-${task}.log`;
