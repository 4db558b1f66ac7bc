import { once } from "node:events";
import { createReadStream } from "node:fs";
import { isAbsolute, relative, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { InvalidArgumentError, type Command } from "commander";
import {
  describePlace,
  describeProblem,
  describeVerdict,
  hasMissedTargets,
  OverwriteError,
  parseAssignments,
  runJob,
  Scratch,
  type JobRequest,
  type RunLocation,
  type RunResult,
} from "../runner/madx";
import { decode, UserError } from "../core/project";
import { findChosenEngine, interruptionSignal } from "./runningMadx";

interface Options {
  set?: string[];
  param?: string[];
  timeout?: number;
  cwd?: string;
  out?: string;
  twiss?: boolean;
  twissWith?: string;
  log?: string;
  madx?: string;
  strict?: boolean;
  force?: boolean;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function define(command: Command): void {
  command
    .description("Run a job with MAD-X. The log goes to stdout. Problems go to stderr, with their file and line.")
    .argument("<file>", "a script, a template, Markdown with madx code blocks, or - for stdin")
    .option("--set <name=value>", "replace the definition of a variable, or of element->attribute", collect)
    .option("--param <name=value>", "set the value of a template placeholder", collect)
    .option("--timeout <seconds>", "stop MAD-X, and the programs that it started, after this time", parseSeconds)
    .option("--cwd <dir>", "the working directory (default: as in madx.json, or found from the job's CALLs)")
    .option("--out <dir>", "put the files that the job writes into this folder")
    .option("--twiss", "append a TWISS; its table goes to stdout, and the log to stderr")
    .option("--twiss-with <attributes>", 'like --twiss, with attributes such as "betx=1, bety=1"')
    .option("--log <file>", "also write the log to this file")
    .option("--strict", "exit with status 1 if a MATCH misses its targets")
    .option("--force", "run the job even if it writes a table over a script that it reads")
    .option("--madx <command>", "a madx executable, a Python with cpymad, or a command line (default: $MADX)")
    .action(run);
}

function parseSeconds(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a number of seconds above 0.");
  return Number(text);
}

async function run(file: string, options: Options): Promise<void> {
  const absolute = (path: string | undefined): string | undefined => path && resolve(path);
  const job: JobRequest = {
    file: resolve(file === "-" ? "<stdin>" : file),
    text: file === "-" ? decode(await buffer(process.stdin)).text : undefined,
    cwd: absolute(options.cwd),
    set: parseAssignments(options.set ?? []),
    params: parseAssignments(options.param ?? []),
    force: options.force,
  };
  const engine = await findChosenEngine(options.madx);
  const tables = options.twiss || options.twissWith ? new Scratch(engine, process.cwd()) : undefined;
  const logStream = tables ? process.stderr : process.stdout;

  const result = await runJob(
    {
      engine,
      job,
      twiss: tables && { file: tables.path("twiss.tfs"), attributes: options.twissWith },
      out: absolute(options.out),
      timeoutSeconds: options.timeout,
      logFile: absolute(options.log),
      keepBackground: true,
    },
    {
      signal: interruptionSignal(),
      onOutput: (lines) => (logStream.write(lines, "latin1") ? undefined : once(logStream, "drain")),
    },
  ).catch((error: unknown) => {
    throw error instanceof OverwriteError ? new UserError(`${error.message} To run it anyway, add --force.`) : error;
  });
  process.stderr.write(describeRun(result));
  if (result.twissFile) await pipeline(createReadStream(result.twissFile), process.stdout, { end: false });
  process.exitCode = result.verdict === "succeeded" && !(options.strict && hasMissedTargets(result)) ? 0 : 1;
}

/** A run that succeeds says nothing but its warnings. */
export function describeRun(result: RunResult): string {
  const at = (place: RunLocation): string => {
    const name = relative(process.cwd(), place.file);
    return describePlace(place, name.startsWith("..") || isAbsolute(name) ? place.file : name);
  };
  const lines = result.problems.flatMap((problem) => [
    `${at(problem.place)}: ${problem.severity === "warning" ? "warning" : "error"}: ${describeProblem(problem)}`,
    ...problem.callers.map((caller) => `    called from ${at(caller)}`),
  ]);
  if (result.verdict === "succeeded" && hasMissedTargets(result)) lines.unshift(`madxw: ${describeVerdict(result)}.`);
  if (result.leftOut) lines.push(`madxw: ${result.leftOut} more messages are only in the log.`);
  if (result.verdict !== "succeeded") lines.push(`madxw: ${describeVerdict(result)}.`);
  return lines.map((line) => `${line}\n`).join("");
}
