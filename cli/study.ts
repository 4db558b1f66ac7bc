import { InvalidArgumentError, type Command } from "commander";
import { RunFailure, runStudy } from "../runner/studies";
import { displayPath } from "./paths";
import { findChosenEngine, interruptionSignal } from "./runningMadx";

interface Options {
  out?: string;
  processes?: number;
  fresh?: boolean;
  madx?: string;
}

const PROGRESS_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

export function define(command: Command): void {
  command
    .description("Run a study. Its summary and the files that it wrote go to stdout.")
    .argument("<file>", "a NAME.study.json")
    .option("--out <dir>", "put the results here (default: NAME.results, beside the study)")
    .option("--processes <count>", "how many MAD-X processes to use (default: one a core, at most 8)", parseCount)
    .option("--fresh", "start a scan anew instead of resuming it")
    .option("--madx <command>", "a madx executable, a Python with cpymad, or a command line (default: $MADX)")
    .action(run);
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,2}$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1 to 999.");
  return Number(text);
}

async function run(path: string, { madx, ...options }: Options): Promise<void> {
  const { stderr, stdout } = process;
  const clear = stderr.isTTY ? CLEAR_LINE : "";
  const say = (text: string): void => void stderr.write(`${clear}${text}\n`);
  const signal = interruptionSignal();
  let lastProgress = 0;
  try {
    const { summary, files } = await runStudy(
      { path, ...options },
      {
        signal,
        engine: () => findChosenEngine(madx),
        note: say,
        warn: (text) => say(`warning: ${text}`),
        progress(text, fraction) {
          if (!clear || (fraction !== undefined && Date.now() - lastProgress < PROGRESS_MS)) return;
          lastProgress = Date.now();
          stderr.write(`${clear}${text}…`);
        },
      },
    ).finally(() => stderr.write(clear));
    stdout.write([...summary, ...files.map(displayPath)].map((line) => `${line}\n`).join(""));
  } catch (error) {
    if (signal.aborted)
      say("madxw: The study was interrupted. Earlier results are unchanged, and a scan resumes when it is run again.");
    else if (error instanceof RunFailure) say(`madxw: ${error.message}`);
    else throw error;
    process.exitCode = 1;
  }
}
