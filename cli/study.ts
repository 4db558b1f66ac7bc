import { InvalidArgumentError, Option, type Command } from "commander";
import { ClusterFailure, EXECUTORS, isSubmitted, type ExecutorName } from "../runner/executors";
import { cancelStudy, resultsFolderFor, RunFailure, runStudy, studyStatus } from "../runner/studies";
import { displayPath } from "./paths";
import { findChosenEngine, interruptionSignal } from "./runningMadx";

interface Options {
  out?: string;
  processes?: number;
  fresh?: boolean;
  madx?: string;
  executor?: ExecutorName;
  detach?: boolean;
  status?: boolean;
  cancel?: boolean;
}

const COME_BACK = "Run the study again to collect its results. --status shows its progress, and --cancel cancels it.";
const PROGRESS_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

export function define(command: Command): void {
  command
    .description("Run a study. Its summary and the names of the result files go to stdout.")
    .argument("<file>", "a NAME.study.json")
    .option("--out <dir>", "put the results here (default: NAME.results, beside the study)")
    .option("--processes <count>", "how many MAD-X processes to use (default: one per core, at most 8)", parseCount)
    .option("--fresh", "start from the beginning: do not resume a scan or collect results from a cluster")
    .addOption(
      new Option("--executor <name>", "where to run it (default: as in the study file, or local)").choices(EXECUTORS),
    )
    .option("--detach", "submit the study to the cluster and do not wait; if it has finished, collect its results")
    .addOption(new Option("--status", "only show its progress on the cluster").conflicts(["cancel", "detach", "fresh"]))
    .addOption(new Option("--cancel", "only cancel its tasks on the cluster").conflicts(["detach", "fresh"]))
    .option("--madx <command>", "a madx executable, a Python with cpymad, or a command line (default: $MADX)")
    .action(run);
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,2}$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1 to 999.");
  return Number(text);
}

async function run(path: string, { madx, status, cancel, ...options }: Options): Promise<void> {
  const { stderr, stdout } = process;
  const print = (lines: string[]): void => void stdout.write(lines.map((line) => `${line}\n`).join(""));
  const request = { path, ...options };
  if (status || cancel) return print([await (cancel ? cancelStudy : studyStatus)(request)]);
  const clear = stderr.isTTY ? CLEAR_LINE : "";
  const say = (text: string): void => void stderr.write(`${clear}${text}\n`);
  const signal = interruptionSignal();
  let lastProgress = 0;
  try {
    const { summary, files } = await runStudy(request, {
      signal,
      engine: () => findChosenEngine(madx),
      note: say,
      warn: (text) => say(`warning: ${text}`),
      progress(text, fraction) {
        if (!clear || (fraction !== undefined && Date.now() - lastProgress < PROGRESS_MS)) return;
        lastProgress = Date.now();
        stderr.write(`${clear}${text}…`);
      },
    }).finally(() => stderr.write(clear));
    print([...summary, ...(files.length ? files.map(displayPath) : [COME_BACK])]);
  } catch (error) {
    if (signal.aborted && isSubmitted(resultsFolderFor(request)))
      say(`madxw: The study keeps running on the cluster. ${COME_BACK}`);
    else if (signal.aborted)
      say("madxw: The study was interrupted. Earlier results are unchanged, and a scan resumes when it is run again.");
    else if (error instanceof RunFailure || error instanceof ClusterFailure) say(`madxw: ${error.message}`);
    else throw error;
    process.exitCode = 1;
  }
}
